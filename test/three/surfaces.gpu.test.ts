// Compares pictures with those of three.js's own ClippingGroup.
import { GLTFExporter } from 'three/addons/exporters/GLTFExporter.js';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import * as THREE from 'three/webgpu';
import { expect, test } from 'vitest';
import { block, checker, litScene, obliqueCamera, plane, unlit, useThree } from './support.ts';

// In r184, ClippingGroup clips the classic materials only with clip distances.
const { features } = await navigator.gpu.requestAdapter();
const stage = await useThree({ requiredFeatures: [...features].filter((name) => name === 'clip-distances') });
const knot = () => new THREE.TorusKnotGeometry(1, 0.35, 64, 12);
const standard = (options = {}) => new THREE.MeshStandardMaterial({ side: THREE.DoubleSide, ...options });

function painted(geometry) {
  const colors = Uint8Array.from({ length: geometry.attributes.position.count * 4 }, (_, i) => 100 + ((i * 37) % 155));
  return geometry.setAttribute('color', new THREE.BufferAttribute(colors, 4, true));
}

const MODELS = {
  'a textured standard material': () => new THREE.Mesh(knot(), standard({ map: checker() })),
  'a normal map with tangents': () => {
    const geometry = knot();
    geometry.computeTangents();
    return new THREE.Mesh(geometry, new THREE.MeshPhongMaterial({ normalMap: checker() }));
  },
  'material groups, two with one material': () => {
    const [a, b] = [standard({ map: checker() }), standard({ color: 'teal' })];
    return block([a, b, a, unlit('red'), b, unlit('blue', { side: THREE.BackSide })]);
  },
  'layers that are blended in order': () =>
    new THREE.Mesh(painted(knot()), standard({ vertexColors: true, transparent: true, opacity: 0.6 })),
  'glass that refracts': () => {
    const glass = new THREE.MeshPhysicalMaterial({ transmission: 0.8, thickness: 0.3, side: THREE.DoubleSide });
    return new THREE.Group().add(new THREE.Mesh(knot(), standard()), block(glass));
  },
  'one geometry in nested and mirrored places': () => {
    const [geometry, material] = [knot(), standard({ side: THREE.FrontSide })];
    const [outer, inner, kept, removed] = [0, 1, 2, 3].map(() => new THREE.Mesh(geometry, material));
    outer.scale.set(0.8, 0.5, 0.6);
    outer.rotation.z = 0.4;
    inner.scale.x = -1;
    inner.position.y = -2;
    kept.position.set(-4, -2, -5);
    removed.position.set(4, 2, 0);
    return outer.add(inner, kept, removed);
  },
  'quantised and interleaved attributes': () => {
    const { index, attributes } = knot();
    const packed = new THREE.InterleavedBuffer(new Int16Array(attributes.position.count * 8), 8);
    const [position, normal] = [0, 4].map((offset) => new THREE.InterleavedBufferAttribute(packed, 3, offset, true));
    const uv = new THREE.Uint16BufferAttribute(
      attributes.uv.array.map((value) => value * 65535),
      2,
      true,
    );
    for (let i = 0; i < position.count; i++) {
      position.setXYZ(i, ...new THREE.Vector3().fromBufferAttribute(attributes.position, i).divideScalar(2));
      normal.setXYZ(i, ...new THREE.Vector3().fromBufferAttribute(attributes.normal, i));
    }
    const geometry = Object.assign(new THREE.BufferGeometry(), { index, attributes: { position, normal, uv } });
    const mesh = new THREE.Mesh(geometry, standard({ map: checker() }));
    mesh.scale.setScalar(2);
    return mesh;
  },
  'a draw range of geometry without indices': () => {
    const geometry = knot().toNonIndexed();
    geometry.setDrawRange(600, 3301);
    return new THREE.Mesh(geometry, standard({ flatShading: true }));
  },
  'a loaded glTF': async () => {
    const box = block(Array.from({ length: 6 }, (_, i) => standard({ color: i * 0x2a1733, map: checker() })));
    box.add(new THREE.Mesh(knot(), standard())).rotateY(0.3);
    const glb = await new GLTFExporter().parseAsync(box, { binary: true });
    return (await new GLTFLoader().parseAsync(glb, '')).scene;
  },
  'a wireframe': () => new THREE.Mesh(new THREE.IcosahedronGeometry(1.5, 1), unlit('white', { wireframe: true })),
  'line segments': () => new THREE.LineSegments(new THREE.EdgesGeometry(new THREE.IcosahedronGeometry(1.5, 1))),
  'a dashed line': () => {
    const points = Array.from({ length: 40 }, (_, i) => new THREE.Vector3(Math.sin(i), i / 13 - 1.5, Math.cos(i)));
    const material = new THREE.LineDashedMaterial({ dashSize: 0.5, gapSize: 0.2 });
    return new THREE.Line(new THREE.BufferGeometry().setFromPoints(points), material).computeLineDistances();
  },
  points: () => new THREE.Points(painted(knot().setIndex(null)), new THREE.PointsMaterial({ vertexColors: true })),
};

async function compare(model, { allowed = 0.01, ...options }) {
  const { clip, shoot } = await stage();
  const planes = [plane(-1, -0.2, -0.3, 0.3), plane(0.1, -1, 0, 0.6)];
  const group = Object.assign(new THREE.ClippingGroup(), { clippingPlanes: planes, ...options });
  const scene = litScene().add(group.add(model));
  const expected = await shoot(scene, obliqueCamera());
  const whole = await shoot(scene.add(model), obliqueCamera());
  await clip(model, { planes, caps: false, ...options });
  const picture = await shoot(scene, obliqueCamera());

  const shown = expected.count((pixel) => pixel.some(Boolean));
  expect(shown).toBeGreaterThan(150);
  expect(whole.unlike(expected)).toBeGreaterThan(2 * allowed * shown);
  expect(picture.unlike(expected)).toBeLessThanOrEqual(allowed * shown);
}

// A line that starts somewhere else may step sideways a pixel sooner or later.
const allowedFor = (name) => (/line|wireframe/.test(name) ? 0.06 : 0.01);

test.each(Object.keys(MODELS))('as ClippingGroup shows %s', async (name) =>
  compare(await MODELS[name](), { allowed: allowedFor(name) }),
);

test('as ClippingGroup with clipIntersection', () =>
  compare(block(standard({ map: checker() })), { clipIntersection: true }));
