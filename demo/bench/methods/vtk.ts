import vtkPlane from '@kitware/vtk.js/Common/DataModel/Plane';
import vtkPolyData from '@kitware/vtk.js/Common/DataModel/PolyData';
import vtkClipClosedSurface from '@kitware/vtk.js/Filters/General/ClipClosedSurface';
import { triangleCount, type Triangles } from '../meshes/mesh.js';
import type { Scene } from '../scene/scene.js';
import { cutting } from './cutting.js';
import { type Method, showing } from './method.js';

/** vtk.js lists each polygon as its number of corners, then the corners. */
function toPolyData(mesh: Triangles): vtkPolyData {
  const cells = new Uint32Array(4 * triangleCount(mesh)).map((_, i) => (i % 4 ? mesh.indices[i - 1 - (i >> 2)] : 3));
  const data = vtkPolyData.newInstance();
  data.getPoints().setData(mesh.positions, 3);
  data.getPolys().setData(cells);
  return data;
}

function fromPolyData(data: vtkPolyData): Triangles {
  const cells = data.getPolys().getData();
  const indices: number[] = [];
  for (let at = 0; at < cells.length; at += cells[at] + 1) {
    for (let corner = 3; corner <= cells[at]; corner++)
      indices.push(cells[at + 1], cells[at + corner - 1], cells[at + corner]);
  }
  return { positions: Float32Array.from(data.getPoints().getData()), indices: Uint32Array.from(indices) };
}

export const vtk = (scene: Scene): Method => ({
  name: 'vtk.js ClipClosedSurface',
  scene,
  shows: showing(scene, 'capped'),
  start(device) {
    const clippingPlanes = scene.planesAt(0).map(() => vtkPlane.newInstance());
    const filter = vtkClipClosedSurface.newInstance({ clippingPlanes });
    filter.setInputData(toPolyData(scene.mesh));

    function clip(phase: number): vtkPolyData {
      scene.planesAt(phase).forEach(([a, b, c, d], i) => {
        clippingPlanes[i].setNormal(a, b, c);
        clippingPlanes[i].setOrigin(-d * a, -d * b, -d * c);
      });
      return filter.getOutputData();
    }
    return cutting(device, scene, clip, fromPolyData);
  },
});
