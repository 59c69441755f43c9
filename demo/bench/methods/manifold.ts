import loadManifold, { type Manifold } from 'manifold-3d';
import manifoldWasm from 'manifold-3d/manifold.wasm?url';
import type { Triangles } from '../meshes/mesh.js';
import type { Scene } from '../scene/scene.js';
import { cutting } from './cutting.js';
import { type Method, showing, Unavailable } from './method.js';

/** For a scene with one plane. */
export const manifold = (scene: Scene): Method => ({
  name: 'manifold-3d trimByPlane',
  scene,
  shows: showing(scene, 'capped'),
  async start(device) {
    const wasm = await loadManifold({ locateFile: () => manifoldWasm });
    wasm.setup();
    const mesh = new wasm.Mesh({ numProp: 3, vertProperties: scene.mesh.positions, triVerts: scene.mesh.indices });
    // Its own best effort at closing a mesh, by welding open edges that coincide.
    mesh.merge();
    let solid: Manifold;
    try {
      solid = new wasm.Manifold(mesh);
    } catch (error) {
      if ((error as { code?: string }).code !== 'NotManifold') throw error;
      throw new Unavailable('it takes only closed meshes, and refuses this one as not manifold');
    }

    function trim(phase: number): Triangles {
      const [[a, b, c, d]] = scene.planesAt(phase);
      const kept = solid.trimByPlane([a, b, c], -d);
      const { vertProperties, triVerts } = kept.getMesh();
      kept.delete();
      return { positions: vertProperties, indices: triVerts };
    }
    return { ...cutting(device, scene, trim, (triangles) => triangles), stop: () => solid.delete() };
  },
});
