// three.js models of many objects. Each is centred on the origin, and reaches about 1 along its longest axis.
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import * as THREE from 'three/webgpu';
import type { BenchMesh } from './mesh.js';

export interface ObjectModel {
  /** All its triangles where they are drawn, for counting them and placing planes. */
  mesh: BenchMesh;
  /** Each method gets objects of its own. */
  create(): THREE.Object3D;
}

type Placement = Pick<THREE.Mesh, 'geometry' | 'matrixWorld'>;

function baked(name: string, placements: Placement[]): BenchMesh {
  const { attributes, index } = mergeGeometries(
    placements.map(({ geometry, matrixWorld }) =>
      new THREE.BufferGeometry()
        .setIndex(geometry.index)
        .setAttribute('position', geometry.attributes.position.clone())
        .applyMatrix4(matrixWorld),
    ),
  );
  return {
    name,
    positions: attributes.position.array as Float32Array,
    indices: Uint32Array.from(index!.array),
    normals: new Float32Array(),
  };
}

/** Shapes that reach 1 from their centres, turned at random in the cells of a grid. */
function scatter(count: number, shapes: THREE.BufferGeometry[]): Placement[] {
  const across = Math.ceil(Math.cbrt(count / 2));
  const cell = 1 / across;
  return Array.from({ length: count }, (_, i) => {
    const row = Math.floor(i / (2 * across));
    const position = new THREE.Vector3(i % (2 * across), row % across, Math.floor(row / across)).addScalar(0.5);
    position.multiplyScalar(cell).sub(new THREE.Vector3(1, 0.5, 0.5));
    const turn = new THREE.Euler(7 * THREE.MathUtils.seededRandom(i), 7 * THREE.MathUtils.seededRandom(), 0);
    const matrixWorld = new THREE.Matrix4()
      .makeRotationFromEuler(turn)
      .scale(new THREE.Vector3().setScalar(0.48 * cell));
    return {
      geometry: shapes[Math.floor(THREE.MathUtils.seededRandom() * shapes.length)],
      matrixWorld: matrixWorld.setPosition(position),
    };
  });
}

/** 24 closed shapes of 12 to 256 triangles. */
const smallShapes = (): THREE.BufferGeometry[] =>
  [0, 1, 2, 3, 4, 5].flatMap((k) => [
    new THREE.BoxGeometry(1.1, 1.1 - k / 10, 1.1),
    new THREE.CylinderGeometry(0.6, 0.7, 1.4, 8 + 4 * k),
    new THREE.SphereGeometry(0.9, 8 + k, 5 + k),
    new THREE.TorusGeometry(0.7, 0.3, 8, 6 + 2 * k),
  ]);

const paint = (i: number): THREE.Material =>
  new THREE.MeshLambertMaterial({ color: new THREE.Color().setHSL(i / 7, 0.5, 0.5) });

export function manyMeshes(count: number): ObjectModel {
  const placements = scatter(count, smallShapes());
  function create(): THREE.Object3D {
    const materials = Array.from({ length: 7 }, (_, i) => paint(i));
    const group = new THREE.Group();
    placements.forEach(({ geometry, matrixWorld }, i) => {
      const mesh = new THREE.Mesh(geometry, materials[i % materials.length]);
      mesh.applyMatrix4(matrixWorld);
      group.add(mesh);
    });
    return group;
  }
  return { mesh: baked(`group of ${count.toLocaleString('en')} meshes`, placements), create };
}

export function instancedTori(count: number): ObjectModel {
  const torus = new THREE.TorusGeometry(0.7, 0.3, 6, 12);
  const placements = scatter(count, [torus]);
  function create(): THREE.Object3D {
    const mesh = new THREE.InstancedMesh(torus, paint(0), count);
    placements.forEach(({ matrixWorld }, i) => mesh.setMatrixAt(i, matrixWorld));
    return mesh;
  }
  return { mesh: baked(`InstancedMesh of ${count.toLocaleString('en')} tori`, placements), create };
}

export function batchedShapes(count: number): ObjectModel {
  const shapes = smallShapes();
  const placements = scatter(count, shapes);
  function create(): THREE.Object3D {
    const indexCount = shapes.reduce((sum, { index }) => sum + index!.count, 0);
    const mesh = new THREE.BatchedMesh(count, indexCount, indexCount, paint(0));
    const ids = new Map(shapes.map((shape) => [shape, mesh.addGeometry(shape)]));
    for (const { geometry, matrixWorld } of placements)
      mesh.setMatrixAt(mesh.addInstance(ids.get(geometry)!), matrixWorld);
    return mesh;
  }
  return { mesh: baked(`BatchedMesh of ${count.toLocaleString('en')} shapes`, placements), create };
}

/** The file that the command was given, with its own materials. */
export async function loadObjects(): Promise<ObjectModel> {
  const { scene } = await new GLTFLoader().loadAsync('/bench/model.glb');
  const box = new THREE.Box3().setFromObject(scene);
  scene.position.sub(box.getCenter(new THREE.Vector3()));
  const fitted = new THREE.Group().add(scene);
  fitted.scale.setScalar(2 / Math.max(...box.getSize(new THREE.Vector3())));
  fitted.updateMatrixWorld();
  return {
    mesh: baked('glTF scene', fitted.getObjectsByProperty('isMesh', true) as THREE.Mesh[]),
    create: () => fitted.clone(),
  };
}
