import { issueDraws } from '../../clip/draws.js';
import { type Placed, remainsOf } from '../cuts/cutter.js';
import { type Instance, isShown } from '../cuts/instance.js';
import type { Call } from '../renderer/calls.js';
import type { Commands, Driver } from '../renderer/driver.js';
import type { Layouts } from '../renderer/stand-ins.js';
import { drawingOfCopies, layoutOfCopies } from './copies.js';
import { instancing } from './instancing.js';

const NOTHING: Commands = () => {};

/** Draws a stand-in for the object of a call, with the layout of `instance`. */
function drawStandIn(
  driver: Driver,
  call: Call,
  instance: Instance,
  commands: (layouts: Layouts) => Commands,
): string | undefined {
  const { object, scene, camera, geometry, material, group } = call;
  const { owner, shape } = instance;
  const { form } = shape.recipe;
  const layouts: Layouts = [shape.layout, owner.copies && layoutOfCopies(owner)];
  const args = [driver.renderer, scene, camera, geometry, material, group];
  // three.js does not notice that an object has got colours, so that makes another stand-in.
  const standIn = Object.assign(driver.standIns.of(object, owner.copies?.colors ? 'coloured' : 'surface', layouts), {
    isLineSegments: form === 'strip' || form === 'segments',
    instanceColor: owner.copies?.colors ?? null,
    onBeforeRender: () => Reflect.apply(object.onBeforeRender, object, args),
    onAfterRender: () => Reflect.apply(object.onAfterRender, object, args),
  });
  const name = owner.copies?.colors ? 'coloured copies' : 'copies';
  const drawn = owner.copies
    ? { ...call, material: driver.variants.of(material, name, () => [instancing(material)]) }
    : call;
  const queried = object.occlusionTest ? object : undefined;
  return driver.drawInstead(drawn, { standIn, commands: commands(layouts), queried, faithful: true });
}

/** Draws what remains of the instances that a call is for. Returns the reason if its material cannot draw a cut. */
export function drawSurface(driver: Driver, call: Call, instances: readonly Placed[]): string | undefined {
  let isUntouched = true;
  const remaining = instances.filter((instance) => {
    const remains = remainsOf(instance);
    if (remains !== 'all' && isShown(instance)) isUntouched = false;
    return remains !== 'none';
  });
  if (isUntouched) return void driver.draw(call);
  // three.js has counted on a query for the object, which then finds it hidden.
  if (!remaining.length)
    return call.object.occlusionTest ? drawStandIn(driver, call, instances[0], () => NOTHING) : undefined;
  const [first] = remaining;
  return drawStandIn(driver, call, first, ([, copies]) =>
    copies
      ? drawingOfCopies(driver.queue, call, remaining, copies)
      : (pass) => issueDraws(pass, first.cutter!.drawsOf(first)),
  );
}

/** Within `compileAsync`, asks for the pipelines that `drawSurface` may need. */
export function compileSurface(driver: Driver, call: Call, instance: Instance): void {
  drawStandIn(driver, call, instance, () => NOTHING);
}
