// The cut alone, with no draw, for each kind of mesh and cut that takes another way through the library.
import { createClipper, type CutOptions, type EncodeOptions, type MeshOptions, type VertexSource } from 'webgpu-clip';
import { type BenchMesh, meshOptions } from '../meshes/mesh.js';
import { type Scene, viewProjectionOf } from '../scene/scene.js';
import { bufferOf } from './buffers.js';
import { type Method, showing } from './method.js';
import { Stage } from './stage.js';

/** What sets a kind apart from the cut of the other cases. */
interface Kind {
  name: string;
  scene?: Scene;
  mesh?: Partial<MeshOptions>;
  cut?: CutOptions;
  encode?: EncodeOptions;
  /** Gives what the mesh is updated from, before every cut. */
  positions?(device: GPUDevice): VertexSource;
  /** Its result is other geometry, so it has no picture to compare. */
  differs?: boolean;
}

/** The first edge of each triangle, so that there are as many lines as triangles. */
const edgesOf = ({ indices }: BenchMesh): Uint32Array => indices.filter((_, i) => i % 3 < 2);

function kindsOf(scene: Scene, oblique: Scene): Kind[] {
  const { mesh } = scene;
  const viewProjection = viewProjectionOf(scene.cameraAt(0));
  const normal = { data: mesh.normals, size: 3, flat: true };
  return [
    { name: 'plain' },
    { name: 'oblique box', scene: oblique, differs: true },
    { name: 'no reorder', mesh: { reorder: false } },
    { name: 'sections', cut: { sections: true } },
    { name: 'keep outside', encode: { keep: 'outside' }, differs: true },
    { name: 'flat normals', mesh: { attributes: { normal } }, differs: true },
    { name: 'lines', mesh: { topology: 'line-list', indices: edgesOf(mesh) }, differs: true },
    { name: 'clip space', cut: { space: 'clip' }, encode: { viewProjection }, differs: true },
    { name: 'positions from an array', positions: () => mesh.positions },
    {
      name: 'positions from a GPU buffer',
      positions: (device) => bufferOf(device, 'positions', GPUBufferUsage.STORAGE, mesh.positions),
    },
  ];
}

const cutAlone = (scene: Scene, kind: Kind): Method => ({
  name: `webgpu-clip, ${kind.name}`,
  scene,
  shows: showing(scene, 'open'),
  wants: ['timestamp-query'],
  async start(device) {
    const clipper = await createClipper(device);
    const cut = clipper.createCut(clipper.createMesh({ ...meshOptions(scene.mesh), ...kind.mesh }), kind.cut);
    const positions = kind.positions?.(device);

    function step(phase: number): void {
      const encoder = device.createCommandEncoder({ label: 'cut' });
      if (positions) cut.mesh.update({ positions }, encoder);
      cut.encode(encoder, { ...kind.encode, planes: scene.planesAt(phase) });
      device.queue.submit([encoder.finish()]);
    }

    function picture(): Promise<ImageData> {
      const stage = new Stage(device, scene);
      stage.frame(0, (pass) => {
        pass.setPipeline(stage.pipeline('surface', { buffers: cut.vertexLayout }));
        cut.draw(pass);
      });
      return stage.picture();
    }
    return kind.differs ? { step } : { step, picture };
  },
});

/** `oblique` is `scene` with planes that lie across no axis. */
export const cutsAlone = (scene: Scene, oblique: Scene): Method[] =>
  kindsOf(scene, oblique).map((kind) => cutAlone(kind.scene ?? scene, kind));
