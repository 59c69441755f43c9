import { Matrix4, PerspectiveCamera, WebGPUCoordinateSystem } from 'three';
import type { BenchMesh } from '../meshes/mesh.js';
import type { Plane } from './planes.js';

export const WIDTH = 1280;
export const HEIGHT = 720;

/** What every method of a case draws. `phase` runs from −1 to 1, and differs in each frame from the one before. */
export interface Scene<Mesh extends BenchMesh = BenchMesh> {
  mesh: Mesh;
  planesAt(phase: number): Plane[];
  cameraAt(phase: number): PerspectiveCamera;
}

/** How far the planes move each way: a hundredth of the mesh's length. */
const TRAVEL = 0.02;

const STOP_COUNT = 5;

/** Phases are cosines of evenly spread angles. Each of these stands for an equal share of them, and one is 0. */
export const STOPS = Array.from({ length: STOP_COUNT }, (_, i) =>
  Math.sin(((STOP_COUNT - 1 - 2 * i) * Math.PI) / (2 * STOP_COUNT)),
);

/** The place in STOPS of the one that stands for `phase`. */
export const stopAt = (phase: number): number =>
  Math.min(Math.floor((Math.acos(phase) / Math.PI) * STOP_COUNT), STOP_COUNT - 1);

const camera = new PerspectiveCamera(30, WIDTH / HEIGHT, 1, 10);
camera.coordinateSystem = WebGPUCoordinateSystem;
camera.updateProjectionMatrix();

/** The one camera, moved to `angle` on an orbit from which it sees the whole mesh. */
function orbit(angle: number): PerspectiveCamera {
  camera.position.setFromCylindricalCoords(3.6, 0.35 + angle, 0.7);
  camera.lookAt(0, 0, 0);
  camera.updateMatrixWorld();
  return camera;
}

export const movingPlanes = <Mesh extends BenchMesh>(mesh: Mesh, planes: Plane[]): Scene<Mesh> => ({
  mesh,
  planesAt: (phase) => planes.map(([a, b, c, d]) => [a, b, c, d + TRAVEL * phase]),
  cameraAt: () => orbit(0),
});

export const movingCamera = (mesh: BenchMesh, planes: Plane[]): Scene => ({
  mesh,
  planesAt: () => planes,
  cameraAt: (phase) => orbit(0.1 * phase),
});

/** The planes move, and the camera turns by up to a degree from one frame to the next. */
export const slowOrbit = (mesh: BenchMesh, planes: Plane[]): Scene => ({
  ...movingPlanes(mesh, planes),
  cameraAt: (phase) => orbit(0.01 * phase),
});

export const viewProjectionOf = ({ projectionMatrix, matrixWorldInverse }: PerspectiveCamera): number[] =>
  new Matrix4().multiplyMatrices(projectionMatrix, matrixWorldInverse).elements;
