import { ClippingGroup, type GeometryGroup, type Object3D, type Plane, type WebGPURenderer } from 'three/webgpu';
import { cached } from '../../base/cached.js';
import type { Call, ClippingContext } from './calls.js';
import { internalsOf, type Item, type Pass, quirks } from './internals.js';
import { Queue } from './queue.js';
import { slotsOfPlaceholders, type StandIn, StandIns } from './stand-ins.js';
import { Variants } from './variants.js';
import { withProperties, wrap } from './wrap.js';

/** Binds the vertex buffers of a stand-in's layouts and maybe an index buffer, and draws with the pipeline that is set. */
export type Commands = (encoder: GPURenderPassEncoder) => void;

/** What is drawn in the place of a stand-in's placeholder. */
export interface Drawing {
  readonly standIn: StandIn;
  readonly commands: Commands;
  /** The object in whose occlusion query it counts. */
  readonly queried?: Object3D;
  /** Whether it must look as the object's own vertices would. It is not drawn with a shader that can tell them apart. */
  readonly faithful?: boolean;
}

/** It travels through `renderObject` as the group. */
type Order = GeometryGroup & { readonly drawing?: Drawing; refusal?: string };

export interface Listener {
  /** A pass has begun. */
  begin(pass: Pass): void;
  /** The innermost pass is still open. `submit` ends it. */
  finish(submit: () => void): void;
  /** Stands in for `renderObject` within a render. */
  draw(call: Call): void;
  /** The same within `compileAsync`. */
  compile(call: Call, pass: Pass): void;
  /** `compileAsync` waits for this at its end. */
  compiled(): Promise<void>;
  /** An object is about to be drawn without a call of `renderObject`. Returns whether it was drawn some other way. */
  intercept(call: Call): boolean;
}

type Arguments = Parameters<WebGPURenderer['renderObject']>;

const readsVertexIndex = new WeakMap<object, boolean>();

/** A cut has other vertices than the geometry, in another order. */
function refusalOf(item: Item): string | undefined {
  const shaders = item.getNodeBuilderState();
  if (cached(readsVertexIndex, shaders, () => shaders.vertexShader.includes('vertex_index'))) {
    return 'its material reads vertexIndex';
  }
  if (!item.getVertexBuffers().every((buffer) => slotsOfPlaceholders.has(buffer))) {
    return 'its material reads a vertex buffer that is not in its geometry';
  }
}

/** Draws through one renderer, and tells a listener what the renderer is about to draw. */
export class Driver {
  readonly queue: Queue;
  readonly standIns = new StandIns();
  readonly variants = new Variants();
  /** Why nothing can be cut: a hook is missing, or three.js does not call it. */
  trouble?: string;
  /** The last error that came from the callbacks or materials of the application. */
  thrownByApplication?: unknown;
  #renderObject!: WebGPURenderer['renderObject'];
  /** The object of the innermost `renderObject`. */
  #rendering?: Object3D;
  #drawCount = 0;
  readonly #clippingGroups = new WeakMap<Plane[], WeakMap<ClippingContext, ClippingGroup>>();
  readonly #reported = new Set<string>();

  constructor(readonly renderer: WebGPURenderer) {
    this.queue = new Queue(internalsOf(renderer).backend.device);
  }

  /** Returns what undoes each hook. */
  hook(listener: Listener): (() => void)[] {
    const { renderer } = this;
    const internals = internalsOf(renderer);
    const { backend } = internals;
    for (const name of ['beginRender', 'finishRender', 'draw', 'get'] as const) {
      if (typeof backend[name] !== 'function') this.giveUp(`renderer.backend.${name} is missing`);
    }
    this.#renderObject = renderer.renderObject.bind(renderer);
    return [
      wrap(renderer, 'renderObject', (_, object, scene, camera, geometry, material, group, lights, context, passId) => {
        const clipping = context as Call['clipping'];
        const call = { object, scene, camera, geometry, material, group, lights, clipping, passId };
        if (internals._handleObjectFunction !== internals._createObjectPipeline) return listener.draw(call);
        listener.compile(call, this.#passInCompilation());
      }),
      wrap(renderer, 'compileAsync', async (stock, ...args) => {
        await stock(...args);
        await listener.compiled();
      }),
      wrap(backend, 'beginRender', (stock, pass) => {
        stock(pass);
        listener.begin(pass);
      }),
      wrap(backend, 'finishRender', (stock, pass) => listener.finish(() => stock(pass))),
      wrap(backend, 'draw', (stock, item, info) => {
        this.#drawCount++;
        if ((item.group as Order | null)?.drawing) return this.#replaceDraw(item, () => stock(item, info));
        if (item.object === this.#rendering) return stock(item, info);
        const {
          object,
          scene,
          camera,
          geometry,
          material,
          group,
          lightsNode: lights,
          clippingContext: clipping,
        } = item;
        if (!listener.intercept({ object, scene, camera, geometry, material, group, lights, clipping }))
          stock(item, info);
      }),
      ...(quirks.keepsDisposedObjects ? [this.#disposeItemsWithStandIns()] : []),
    ];
  }

  /** Lets three.js draw a call as it would without us. */
  draw({ object, scene, camera, geometry, material, group, lights, clipping, passId }: Call): void {
    const outer = this.#rendering;
    this.#rendering = object;
    try {
      this.#renderObject(object, scene, camera, geometry, material, group, lights, clipping as Arguments[7], passId);
    } catch (error) {
      // A stand-in for a surface runs the object's callbacks. Any other is all ours.
      if (!('isStandIn' in object) || (group as Order).drawing!.faithful) this.thrownByApplication = error;
      throw error;
    } finally {
      this.#rendering = outer;
    }
  }

  /** Draws a call with other vertices. Returns the reason if it could not. */
  drawInstead(call: Call, drawing: Drawing): string | undefined {
    const order: Order = { start: 0, count: Infinity, drawing };
    const { render } = this.renderer.info;
    const [theirs, ours] = [render.drawCalls, this.#drawCount];
    this.draw({ ...call, object: drawing.standIn, geometry: drawing.standIn.geometry, group: order });
    if (render.drawCalls > theirs && this.#drawCount === ours) this.giveUp('three.js does not call backend.draw');
    return order.refusal ?? this.trouble;
  }

  /** Draws a call as if the object were in a `ClippingGroup`. `planes` must be the same array in every frame. */
  drawByPixel(call: Call, planes: Plane[], clipIntersection: boolean): void {
    const outer = call.clipping;
    if (!outer?.getGroupContext) return this.report('three.js gives no clipping context, so objects are left out');
    const groups = cached(this.#clippingGroups, planes, () => new WeakMap<ClippingContext, ClippingGroup>());
    const group = cached(groups, outer, () => new ClippingGroup());
    Object.assign(group, { clippingPlanes: planes, clipIntersection, clipShadows: true });
    const material =
      quirks.needsHardwareClippingFlag && !('isNodeMaterial' in call.material)
        ? this.variants.of(call.material, 'by pixel', () => [{ properties: { hardwareClipping: false } }])
        : call.material;
    this.draw({ ...call, material, clipping: outer.getGroupContext(group), passId: `by pixel ${call.passId}` });
  }

  /** From now on everything is clipped by pixel. */
  giveUp(trouble: string): void {
    if (!this.trouble) this.report(`${trouble}, so objects are clipped by pixel and have no caps`);
    this.trouble ??= trouble;
  }

  /** Says once what went wrong in a render. three.js does not survive an error that is thrown there. */
  report(problem: unknown): void {
    const text = String(problem);
    if (!this.#reported.has(text)) console.error(typeof problem === 'string' ? `clip: ${problem}` : problem);
    this.#reported.add(text);
  }

  /** Frees the GPU's memory. The driver can be used again. */
  dispose(): void {
    for (const part of [this.standIns, this.variants, this.queue]) part.dispose();
    this.#reported.clear();
  }

  /** `compileAsync` takes the stencil from the canvas even for a target, and would leave pipelines that ignore it. */
  #passInCompilation(): Pass {
    const pass = internalsOf(this.renderer)._currentRenderContext;
    pass.stencil = this.renderer.getRenderTarget()?.stencilBuffer ?? pass.stencil;
    return pass;
  }

  /** Afterwards three.js takes the placeholder's buffers to be bound, so it binds those of the next real object. */
  #replaceDraw(item: Item, stock: () => void): void {
    const order = item.group as Order;
    const { commands, queried, faithful } = order.drawing!;
    if (faithful && (order.refusal = refusalOf(item))) return;
    const { currentPass, bundleEncoders } = internalsOf(this.renderer).backend.get(item.context);
    const slots = item.getVertexBuffers().map((buffer) => slotsOfPlaceholders.get(buffer));
    const undo = (bundleEncoders ?? [currentPass!]).map((encoder) =>
      wrap(encoder, 'drawIndexed', (drawIndexed) => {
        const bind = encoder.setVertexBuffer.bind(encoder);
        const setVertexBuffer: typeof bind = (ours, ...range) =>
          void slots.forEach((slot, theirs) => slot === ours && bind(theirs, ...range));
        withProperties(encoder, { drawIndexed, setVertexBuffer }, () => commands(encoder));
      }),
    );
    // three.js keeps one query open for as long as its items have the same object.
    if (!queried) stock();
    else
      withProperties(queried, { isBatchedMesh: false, count: 1 }, () =>
        withProperties(item, { object: queried }, stock),
      );
    for (const unwrap of undo) unwrap();
  }

  #disposeItemsWithStandIns(): () => void {
    return wrap(internalsOf(this.renderer)._objects, 'createRenderObject', (stock, ...args) => {
      const item = stock(...args);
      if (!('isStandIn' in item.object)) return item;
      const dispose = (): void => item.dispose();
      item.object.addEventListener('dispose', dispose);
      wrap(item, 'dispose', (free) => {
        item.object.removeEventListener('dispose', dispose);
        const uniforms = item
          .getBindings()
          .flatMap(({ bindings }) => bindings)
          .filter(({ isUniformsGroup, groupNode }) => isUniformsGroup && !groupNode?.shared);
        for (const binding of uniforms) internalsOf(this.renderer).backend.get(binding).buffer?.destroy();
        free();
      });
      return item;
    });
  }
}
