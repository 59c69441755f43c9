// Instanced, batched, skinned and morphed meshes. The right picture is that of plain meshes with the same vertices.
import { attribute, hash, instanceIndex, vec3 } from 'three/tsl';
import * as THREE from 'three/webgpu';
import { expect, test } from 'vitest';
import { litScene, obliqueCamera, plane, unlit, useThree } from './support.ts';

const stage = await useThree();
const planes = () => [plane(0.1, 0.05, -1, 0.1), plane(-1, 0.1, 0, 1)];
const lambert = (options = {}) => new THREE.MeshLambertMaterial(options);
const SHAPES = [
  new THREE.TorusGeometry(0.3, 0.12, 8, 12),
  new THREE.BoxGeometry(0.6, 0.5, 0.7),
  new THREE.SphereGeometry(0.35, 8, 6),
];
const COUNT = 27;

function placeOf(i, time) {
  const position = new THREE.Vector3(i % 3, Math.floor(i / 3) % 3, Math.floor(i / 9)).subScalar(1 - 0.2 * time);
  const turn = new THREE.Quaternion().setFromEuler(new THREE.Euler(i + time, 2 * i, 0));
  return new THREE.Matrix4().compose(
    position,
    turn,
    new THREE.Vector3(1, i === 13 ? 0.5 : 1.1, 1).multiplyScalar(i === 12 ? time : 1),
  );
}
const colorOf = (i, time) => new THREE.Color().setHSL(i / 7 + time / 3, 1, 0.5);

function copyOf(geometry, i, time) {
  const mesh = new THREE.Mesh(geometry, lambert({ color: colorOf(i, time) }));
  mesh.applyMatrix4(placeOf(i, time));
  return Object.assign(mesh, { visible: i !== 12 || time > 0, userData: { id: i } });
}

/** A plain mesh with the vertices where three.js has them now. */
function baked(mesh) {
  mesh.updateWorldMatrix(true, true);
  const geometry = mesh.geometry.clone();
  geometry.morphAttributes = {};
  for (let i = 0; i < geometry.attributes.position.count; i++) {
    geometry.attributes.position.setXYZ(i, ...mesh.getVertexPosition(i, new THREE.Vector3()));
  }
  return new THREE.Mesh(geometry, mesh.material);
}

function limb(material) {
  const geometry = new THREE.CylinderGeometry(0.5, 0.7, 3, 12, 8);
  const { position } = geometry.attributes;
  const shares = Array.from({ length: position.count }, (_, i) => THREE.MathUtils.smoothstep(position.getY(i), -1, 1));
  geometry.setAttribute(
    'skinIndex',
    new THREE.Uint16BufferAttribute(
      shares.flatMap(() => [0, 1, 0, 0]),
      4,
    ),
  );
  geometry.setAttribute(
    'skinWeight',
    new THREE.Float32BufferAttribute(
      shares.flatMap((share) => [1 - share, share, 0, 0]),
      4,
    ),
  );
  const [root, tip] = [new THREE.Bone(), new THREE.Bone()];
  const mesh = new THREE.SkinnedMesh(geometry, material).add(root.add(tip));
  mesh.bind(new THREE.Skeleton([root, tip]));
  return mesh;
}

function withTargets(mesh, relative) {
  const { position } = mesh.geometry.attributes;
  const targets = [new THREE.Matrix4().makeScale(1.8, 1, 1.2), new THREE.Matrix4().makeTranslation(0.3, 0, 0.4)].map(
    (matrix) => position.clone().applyMatrix4(matrix),
  );
  for (const { array } of relative ? targets : []) array.forEach((value, i) => (array[i] = value - position.array[i]));
  Object.assign(mesh.geometry, { morphAttributes: { position: targets }, morphTargetsRelative: relative });
  mesh.updateMorphTargets();
  return mesh;
}

function posing(mesh) {
  return [
    mesh,
    (time) => {
      mesh.skeleton?.bones[1].rotation.set(0.3 + time / 2, 0, 0.9 * time);
      mesh.morphTargetInfluences?.splice(0, 2, 0.7 * time, 1 - time);
      mesh.computeBoundingSphere?.(mesh.updateMatrixWorld(true));
      return [baked(mesh)];
    },
  ];
}

/** Each gives the object, and a function that moves it to a time and gives the plain meshes that are like it. */
const KINDS = {
  'an InstancedMesh'() {
    const mesh = new THREE.InstancedMesh(SHAPES[0], lambert(), COUNT);
    function moveTo(time) {
      mesh.count = time ? COUNT : 15;
      for (let i = 0; i < COUNT; i++) {
        mesh.setMatrixAt(i, placeOf(i, time));
        mesh.setColorAt(i, colorOf(i, time));
      }
      mesh.instanceMatrix.needsUpdate = mesh.instanceColor.needsUpdate = true;
      mesh.computeBoundingSphere();
      return Array.from({ length: mesh.count }, (_, i) => copyOf(SHAPES[0], i, time));
    }
    return [mesh, moveTo];
  },
  'a BatchedMesh'() {
    const mesh = new THREE.BatchedMesh(COUNT, 1000, 3000, lambert());
    for (const shape of SHAPES) mesh.addGeometry(shape);
    for (let i = 0; i < COUNT; i++) mesh.addInstance(0);
    mesh.deleteInstance(COUNT - 1);
    function moveTo(time) {
      const copies = Array.from({ length: COUNT - 1 }, (_, i) => {
        mesh.setGeometryIdAt(i, (i + time) % 3).setVisibleAt(i, i !== 10 + time);
        mesh.setMatrixAt(i, placeOf(i, time)).setColorAt(i, colorOf(i, time));
        return copyOf(SHAPES[(i + time) % 3], i, time);
      });
      mesh.computeBoundingSphere();
      return copies.filter((_, i) => i !== 10 + time);
    }
    return [mesh, moveTo];
  },
  'a SkinnedMesh': () => posing(limb(lambert({ color: 'orange', flatShading: true }))),
  'relative morph targets': () =>
    posing(withTargets(new THREE.Mesh(new THREE.TorusGeometry(0.8, 0.4, 8, 12), lambert({ flatShading: true })), true)),
  'bones and morph targets': () => posing(withTargets(limb(lambert({ flatShading: true })), false)),
};

function shadowed(model) {
  const scene = litScene().add(model, new THREE.Mesh(new THREE.BoxGeometry(9, 0.1, 9).translate(0, -2, 0), lambert()));
  scene.traverse(
    (object) =>
      object.isAmbientLight || Object.assign(object, { castShadow: true, receiveShadow: object.parent === scene }),
  );
  scene.children[0].shadow.mapSize.set(256, 256);
  return scene;
}

function hitsOn(model) {
  const raycaster = new THREE.Raycaster();
  const camera = obliqueCamera();
  camera.updateMatrixWorld();
  return Array.from({ length: 225 }, (_, i) => {
    raycaster.setFromCamera(new THREE.Vector2((i % 15) / 14 - 0.503, Math.floor(i / 15) / 14 - 0.507), camera);
    const [hit] = raycaster.intersectObject(model).filter(({ object }) => object.visible);
    return hit && [hit.distance.toFixed(2), hit.plane, hit.instanceId ?? hit.batchId ?? hit.object.userData.id];
  });
}

test.each(Object.keys(KINDS).map((kind, i) => [kind, i % 2 === 0]))(
  '%s is cut, capped, shadowed and hit while it moves, stencil %s',
  async (kind, stencilBuffer) => {
    const { renderer, clip, shoot } = await stage({ stencilBuffer });
    renderer.shadowMap.enabled = true;
    const [object, moveTo] = KINDS[kind]();
    const [model, plain] = [new THREE.Group().add(object), new THREE.Group()];
    for (const each of [model, plain]) each.rotateZ(0.1).translateX(0.1);
    const clipping = await clip(model, { planes: planes() });
    await clip(plain, { planes: planes() });
    for (const time of [0, 1]) {
      plain.clear().add(...moveTo(time));
      const [picture, expected] = [
        await shoot(shadowed(model), obliqueCamera()),
        await shoot(shadowed(plain), obliqueCamera()),
      ];
      expect(picture.unlike(expected)).toBeLessThan(12);
      const hits = hitsOn(model);
      expect(hits.filter((hit) => hit?.[1] !== undefined).length).toBeGreaterThan(4);
      expect(hits).toEqual(hitsOn(plain));
    }
    expect(clipping.fallbacks).toEqual([]);
  },
);

function scattered(material) {
  const mesh = new THREE.InstancedMesh(SHAPES[2].clone(), material, COUNT);
  for (let i = 0; i < COUNT; i++) mesh.setMatrixAt(i, placeOf(i, 1));
  mesh.geometry.setAttribute(
    'shade',
    new THREE.InstancedBufferAttribute(
      Float32Array.from({ length: COUNT }, (_, i) => i / COUNT),
      1,
    ),
  );
  return mesh;
}

const glass = (color = 'white') => unlit(color, { transparent: true, opacity: 0.6 });

function moved([object, moveTo], material = object.material) {
  moveTo(1);
  return Object.assign(object, { material });
}

test.each([
  [
    'instanceIndex and instanced attributes',
    () => scattered(new THREE.MeshBasicNodeMaterial({ colorNode: vec3(hash(instanceIndex), attribute('shade'), 1) })),
  ],
  ['instances that are blended in order', () => moved(KINDS['an InstancedMesh'](), glass())],
  ['skinned normals', () => moved(posing(limb(new THREE.MeshNormalMaterial())))],
])('as ClippingGroup shows %s', async (_, create) => {
  const { clip, shoot } = await stage({ device: undefined });
  const group = Object.assign(new THREE.ClippingGroup(), { clippingPlanes: planes() }).add(create());
  const scene = litScene().add(group);
  const expected = await shoot(scene, obliqueCamera());
  group.enabled = false;
  const clipping = await clip(group, { planes: planes(), caps: false });
  expect(expected.count((pixel) => pixel.some(Boolean))).toBeGreaterThan(200);
  expect((await shoot(scene, obliqueCamera())).unlike(expected)).toBeLessThan(12);
  expect(clipping.fallbacks).toEqual([]);
});

test('a batch that is blended is drawn from back to front, as plain meshes are', async () => {
  const { clip, shoot } = await stage();
  const [batch, moveTo] = KINDS['a BatchedMesh']();
  const scenes = [new THREE.Scene().add(batch), new THREE.Scene().add(...moveTo(1))];
  for (const scene of scenes) {
    for (const mesh of scene.children) mesh.material = glass(mesh.material.color);
    await clip(scene, { planes: planes() });
  }
  const expected = await shoot(scenes[1], obliqueCamera());
  expect(expected.count((pixel) => pixel.some(Boolean))).toBeGreaterThan(1000);
  expect((await shoot(scenes[0], obliqueCamera())).unlike(expected)).toBeLessThan(12);
});
