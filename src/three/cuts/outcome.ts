// Reads the result of an assembly's encode instance by instance, as three.js draws object by object.
import { Box3 } from 'three/webgpu';
import { clustersOfBody } from '../../assembly/shapes.js';
import { HIGH } from '../../base/boxes.js';
import { cached } from '../../base/cached.js';
import type { CapBuffers } from '../../caps/cap-buffers.js';
import type { Encoded } from '../../clip/cutter.js';
import type { IndirectDraw } from '../../clip/types.js';
import { firstPrimitiveOf, primitivesIn } from '../../mesh/clusters.js';
import type { ClipMesh } from '../../mesh/mesh.js';
import type { Commands } from '../renderer/driver.js';
import type { Remains } from './region.js';

/** Where one plane crosses a solid. */
export interface Crossing {
  /** Draws triangles that wind around the cap. Solids that share them get the same function. */
  readonly fans: Commands;
  /** It holds the solid, and meets no other's that has the same fans. Undefined where positions come from the GPU. */
  readonly box?: Box3;
}

function toBox3(box: Float32Array): Box3 {
  const made = new Box3();
  made.min.fromArray(box);
  made.max.fromArray(box, HIGH);
  return made;
}

/** Instances are named by their numbers in the assembly. */
export class Outcome {
  readonly remains: Remains[];
  /** For each crossed instance, in its part's space. Only vertex buffer 0 is theirs. */
  readonly draws = new Map<number, IndirectDraw[]>();
  readonly #crossings = new Map<number, Map<number, Crossing>>();

  constructor(
    readonly mesh: ClipMesh,
    readonly encoded: Encoded<CapBuffers>,
  ) {
    const { instances, whole, crossed } = encoded.selection!;
    this.remains = Array<Remains>(instances.length).fill('none');
    for (const { first, end } of whole.flatMap(({ runs }) => runs)) {
      for (let place = first; place < end; place++) this.remains[instances[place].index] = 'all';
    }
    for (const { instance } of crossed) this.remains[instance] = 'some';
    for (const draw of encoded.draws.ofParts) {
      if (!draw.crossed) continue;
      const own = { ...draw, vertexBuffers: draw.vertexBuffers.slice(0, 1) };
      cached(this.draws, draw.crossed.instance, (): IndirectDraw[] => []).push(own);
    }
  }

  /** Draws `count` whole instances of a part. */
  drawWhole(pass: GPURenderPassEncoder, part: number, count: number): void {
    const { chunks, format } = this.mesh;
    for (const { chunk, first, end } of clustersOfBody(chunks, part)) {
      const { clusters } = chunk.plan;
      pass.setVertexBuffer(0, this.encoded.drawn.find((each) => each.chunk === chunk)!.batch.buffers.drawnVertices);
      pass.setIndexBuffer(chunk.buffers.indices, 'uint32');
      pass.drawIndexed(
        primitivesIn(clusters, first, end) * format.arity,
        count,
        firstPrimitiveOf(clusters, first) * format.arity,
      );
    }
  }

  /** By instance. `planeId` is the plane's place in the argument of `encode`. */
  crossingsOf(planeId: number): ReadonlyMap<number, Crossing> {
    return cached(this.#crossings, planeId, () => {
      const buffers = this.encoded.output.contourPasses;
      const plane = this.encoded.view.planeIds.indexOf(planeId);
      const crossings = new Map<number, Crossing>();
      buffers?.layers[plane]?.forEach(({ bodies }, layer) => {
        const [vertices, offset] = buffers.fans(plane, layer);
        const fans: Commands = (pass) => {
          pass.setVertexBuffer(0, vertices);
          pass.drawIndirect(buffers.draws, offset);
        };
        for (const { instance, box } of bodies) crossings.set(instance, { fans, box: box ? toBox3(box) : undefined });
      });
      return crossings;
    });
  }
}
