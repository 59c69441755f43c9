// Shapes that are placed many times.
import { Box3, type BufferGeometry, Euler, Matrix4, type Mesh, Vector3 } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import { cellOf, randomTurn, ring } from './generated.js';
import { toGeometry } from './geometry.js';
import type { BenchAssembly, BenchInstance, BenchMesh } from './mesh.js';

/** One part for each geometry. */
function meshOf(name: string, geometries: BufferGeometry[]): Required<Omit<BenchMesh, 'instances'>> {
  const merged = mergeGeometries(geometries, true);
  return {
    name,
    positions: merged.getAttribute('position').array as Float32Array,
    normals: merged.getAttribute('normal').array as Float32Array,
    indices: Uint32Array.from(merged.index!.array),
    parts: merged.groups.map(({ start, count }) => ({ first: start, count })),
  };
}

/** Moves and scales the instances so that they are centred, and reach 1 along their longest axis. */
function assemblyOf(
  name: string,
  shapes: BufferGeometry[],
  placed: { part: number; matrix: Matrix4 }[],
): BenchAssembly {
  for (const shape of shapes) shape.computeBoundingBox();
  const [box, own] = [new Box3(), new Box3()];
  for (const { part, matrix } of placed) box.union(own.copy(shapes[part].boundingBox!).applyMatrix4(matrix));
  const scale = 2 / Math.max(...box.getSize(new Vector3()));
  const fit = new Matrix4()
    .makeScale(scale, scale, scale)
    .setPosition(box.getCenter(new Vector3()).multiplyScalar(-scale));
  const instances = placed.map(({ part, matrix }) => ({ part, matrix: fit.clone().multiply(matrix).elements }));
  return { ...meshOf(name, shapes), instances };
}

/** `count` instances of one closed ring of `2 · rings · sides` triangles, turned at random in the cells of a grid. */
export function ringGrid(count: number, rings: number, sides: number): BenchAssembly {
  const shape = toGeometry(ring(new Euler(), new Vector3(), rings, sides));
  shape.computeVertexNormals();
  const placed = Array.from({ length: count }, (_, i) => ({
    part: 0,
    matrix: new Matrix4().makeRotationFromEuler(randomTurn(i)).setPosition(cellOf(i, count)),
  }));
  return assemblyOf('rings', [shape], placed);
}

/** Positions, normals and indices alone. */
function plain(geometry: BufferGeometry): BufferGeometry {
  const position = geometry.getAttribute('position');
  const floats = (attribute: typeof position): Float32Array =>
    Float32Array.from({ length: attribute.count * 3 }, (_, i) => attribute.getComponent(Math.floor(i / 3), i % 3));
  if (!geometry.hasAttribute('normal')) geometry.computeVertexNormals();
  const indices = Uint32Array.from(geometry.index?.array ?? Array(position.count).keys());
  return toGeometry({ positions: floats(position), normals: floats(geometry.getAttribute('normal')), indices });
}

/** The glTF file that `--model` names, `copies` times along each axis. Each of its primitives is a part. */
export async function loadModel(copies: [number, number, number] = [1, 1, 1]): Promise<BenchAssembly> {
  const { scene } = await new GLTFLoader().loadAsync('/bench/model.glb');
  scene.updateMatrixWorld();
  const meshes = scene.getObjectsByProperty('isMesh', true) as Mesh[];
  const geometries = [...new Set(meshes.map(({ geometry }) => geometry))];
  const size = new Box3().setFromObject(scene).getSize(new Vector3());
  const [across, up, deep] = copies;
  const placed = Array.from({ length: across * up * deep }, (_, i) => {
    const cell = new Vector3(i % across, Math.floor(i / across) % up, Math.floor(i / across / up));
    const move = new Matrix4().setPosition(cell.multiply(size));
    return meshes.map((mesh) => ({
      part: geometries.indexOf(mesh.geometry),
      matrix: move.clone().multiply(mesh.matrixWorld),
    }));
  });
  return assemblyOf(placed.length > 1 ? `${placed.length} models` : 'model', geometries.map(plain), placed.flat());
}

/** The instances as the parts of one mesh. */
export function baked(assembly: BenchAssembly): BenchMesh {
  const { positions, normals, indices, parts } = assembly;
  const shapes = parts.map(({ first, count }) => {
    const own = indices.subarray(first, first + count);
    const [low, high] = [own.reduce((a, b) => Math.min(a, b)), own.reduce((a, b) => Math.max(a, b)) + 1];
    const [from, to] = [3 * low, 3 * high];
    return toGeometry({
      positions: positions.subarray(from, to),
      normals: normals.subarray(from, to),
      indices: own.map((i) => i - low),
    });
  });
  const place = ({ part, matrix }: BenchInstance): BufferGeometry =>
    shapes[part].clone().applyMatrix4(new Matrix4().fromArray(matrix));
  return meshOf(assembly.name, assembly.instances.map(place));
}
