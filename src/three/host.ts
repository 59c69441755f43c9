import type { Object3D } from 'three/webgpu';
import { CapPainter } from './caps/painter.js';
import { compileSurface } from './draw/surfaces.js';
import { Frame, lookOfCaps } from './frame.js';
import { type Call, shownMaterial } from './renderer/calls.js';
import type { Driver, Listener } from './renderer/driver.js';
import { obstacleIn, type Pass } from './renderer/internals.js';
import type { Model } from './scene/model.js';
import type { Library } from './shapes/library.js';
import { formOf } from './shapes/ranges.js';

/** What the clippings of one renderer share. It is hooked into the renderer for as long as there are any. */
export class Host implements Listener {
  /** For each object that draws, the model that it is in. */
  readonly models = new Map<Object3D, Model>();
  readonly #painter: CapPainter;
  #clippings = 0;
  #unhook: (() => void)[] = [];
  #frame?: Frame;
  #hasFinishedAFrame = false;
  /** Within `compileAsync`, the models that are up to date, and the kinds of draw that were asked for. */
  readonly #compiled = new Set<Model | string>();

  constructor(
    readonly driver: Driver,
    readonly library: Library,
  ) {
    this.#painter = new CapPainter(driver);
  }

  retain(): void {
    this.#clippings++;
    if (!this.#unhook.length) this.#unhook = this.driver.hook(this);
  }

  release(): void {
    this.#clippings--;
    this.driver.queue.retire(() => {
      if (this.#clippings) return;
      for (const unhook of this.#unhook.splice(0)) unhook();
      this.driver.dispose();
      this.#painter.dispose();
    });
  }

  begin(pass: Pass): void {
    if (this.#frame?.has(pass)) this.#abandonFrame();
    if (!this.#frame) {
      const frame = (this.#frame = new Frame(this.driver, this.#painter));
      this.driver.queue.beginFrame();
      queueMicrotask(() => this.#frame === frame && this.#abandonFrame());
      const obstacle = obstacleIn(this.driver.renderer);
      if (obstacle) this.driver.report(obstacle);
    }
    this.#frame.begin(pass);
  }

  finish(submit: () => void): void {
    const frame = this.#frame;
    this.#guard(() => frame?.finish());
    submit();
    if (!frame || frame.isOpen) return;
    this.#hasFinishedAFrame = true;
    this.#endFrame();
  }

  draw(call: Call): void {
    const frame = this.#frame;
    const model = this.models.get(call.object);
    if (!frame) this.driver.giveUp('three.js does not call backend.beginRender');
    if (this.#painter.masks.takes(call)) return;
    if (frame && !this.driver.trouble) this.#guard(() => frame.draw(call, model));
    else if (model) this.#guard(() => model.drawByPixel(call));
    else this.driver.draw(call);
  }

  intercept(call: Call): boolean {
    const model = this.models.get(call.object);
    if (!model) return false;
    this.driver.giveUp('objects are drawn without a call of renderer.renderObject');
    this.#guard(() => model.drawByPixel(call));
    return true;
  }

  compile(call: Call, pass: Pass): void {
    const model = this.models.get(call.object);
    const member = model?.members.get(call.object);
    if (!model || !member) return this.driver.draw(call);
    this.#guard(() => {
      if (this.#isFirstToCompile(model)) model.survey();
      if (member.reason || this.driver.trouble) return model.drawByPixel(call);
      this.driver.draw(call);
      const { object, material, group, passId } = call;
      const [surface] = member.surfaceOf(group, formOf(member.object, shownMaterial(call)))?.instances ?? [];
      const [solid] = member.solid?.instances ?? [];
      const look = solid && lookOfCaps(this.#painter, call, member);
      // Objects that are alike in these share their pipelines.
      const traits = [
        material.id,
        material.side,
        look?.material.id,
        passId,
        surface?.shape.layout.key,
        object.receiveShadow,
      ];
      const mirrored = object.matrixWorld.determinant() < 0;
      if (!this.#isFirstToCompile([...traits, mirrored, member.copies ? object.id : object.type].join())) return;
      if (surface) compileSurface(this.driver, call, surface);
      if (look) this.#painter.compile(pass, call, solid, look);
    });
  }

  compiled(): Promise<void> {
    return this.#painter.compileMasks();
  }

  /** three.js lists all that it will compile in one go. */
  #isFirstToCompile(what: Model | string): boolean {
    if (!this.#compiled.size) queueMicrotask(() => this.#compiled.clear());
    return !this.#compiled.has(what) && !!this.#compiled.add(what);
  }

  /** Our errors are reported and not thrown. What the application's own callbacks and materials throw goes on. */
  #guard(work: () => void): void {
    try {
      work();
    } catch (error) {
      if (error === this.driver.thrownByApplication) throw error;
      this.driver.report(error);
    }
  }

  /** Ends a frame that three.js did not finish, most likely because the application threw within it. */
  #abandonFrame(): void {
    if (!this.#hasFinishedAFrame && !this.driver.thrownByApplication)
      this.driver.giveUp('three.js does not call backend.finishRender');
    this.#painter.masks.abandon();
    this.#endFrame();
  }

  #endFrame(): void {
    this.#frame = undefined;
    this.driver.queue.endFrame();
  }
}
