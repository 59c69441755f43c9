// Rings and balls around a shaft, over a floor. The planes leave the shaft and the floor whole.
import { BoxGeometry, CylinderGeometry, Matrix4, SphereGeometry, TorusGeometry } from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';
import type { Assembly, Clipper, Instance } from 'webgpu-clip';

const [RING, BALL, SHAFT, FLOOR] = [0, 1, 2, 3];

function bearing(x: number, size: number): Instance[] {
  const at = (): Matrix4 => new Matrix4().makeScale(size, size, size).setPosition(x, 0, 0);
  const balls = Array.from({ length: 12 }, (_, i) =>
    at()
      .multiply(new Matrix4().makeRotationX((i * Math.PI) / 6))
      .multiply(new Matrix4().makeTranslation(0, 0.52, 0)),
  );
  return [{ part: RING, matrix: at().elements }, ...balls.map(({ elements }) => ({ part: BALL, matrix: elements }))];
}

export function createScene(clipper: Clipper): Assembly {
  const shapes = [
    new TorusGeometry(1, 0.34, 24, 48).rotateY(Math.PI / 2),
    new SphereGeometry(0.13, 16, 12),
    new CylinderGeometry(0.28, 0.28, 5.4).rotateZ(Math.PI / 2),
    new BoxGeometry(7, 0.1, 5).translate(0, -1.5, -0.6),
  ];
  const { attributes, index, groups } = mergeGeometries(shapes, true);
  const mesh = clipper.createMesh({
    positions: attributes.position.array as Float32Array,
    indices: index!.array as Uint16Array,
    attributes: { normal: { data: attributes.normal.array as Float32Array, size: 3 } },
    parts: groups.map(({ start, count }) => ({ first: start, count })),
  });
  return clipper.createAssembly(mesh, [
    { part: FLOOR, clipped: false },
    { part: SHAFT, clipped: false },
    ...[0.75, 0.9, 1.05, 0.9, 0.75].flatMap((size, i) => bearing(i - 2, size)),
  ]);
}
