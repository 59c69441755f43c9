import { nothing, svg, type TemplateResult } from 'lit-html';
import type { Pixel } from '../camera/view.js';
import { mean, type Vec3 } from '../math/vec3.js';
import type { Content } from '../ui/controls.js';
import { hovered, measurements, placeOf, started, valueOf, type Measurement } from './state.js';

/** Where a point is in a picture, if it is in it. */
export type Projection = (point: Vec3) => Pixel | undefined;

const at = (pixel: Pixel): string => `translate(${pixel.join()})`;

function line(points: Vec3[], project: Projection, label?: TemplateResult): Content {
  const pixels = points.map(project).filter((pixel) => pixel !== undefined);
  if (pixels.length < points.length) return nothing;
  const path = pixels.join(' ');
  return svg`<g class="measurement">
    <polyline class="halo" points=${path} /><polyline points=${path} />
    ${pixels.map((pixel) => svg`<circle transform=${at(pixel)} r="2.5" />`)}${label}
  </g>`;
}

function finished(measurement: Measurement, project: Projection): Content {
  const points = measurement.anchors.map(placeOf);
  const pixel = project(measurement.kind === 'angle' ? points[1] : mean(points));
  return line(points, project, pixel && svg`<text transform=${at(pixel)} y="-9">${valueOf(measurement)}</text>`);
}

function pointer(project: Projection): Content {
  const pixel = hovered.value && project(hovered.value.point);
  if (!pixel) return nothing;
  const { kind } = hovered.value!;
  return svg`<g class="measurement snap" transform=${at(pixel)}>
    <circle r="6" /><text y="22">${kind === 'free' ? '' : kind}</text>
  </g>`;
}

/** The measurements, the one that is being taken and the point that a click would take, as the content of an SVG. */
export function marks(project: Projection): unknown[] {
  const begun = started.value.map(placeOf);
  const next = hovered.value && project(hovered.value.point) ? [hovered.value.point] : [];
  return [
    measurements.value.map((measurement) => finished(measurement, project)),
    begun.length ? line([...begun, ...next], project) : nothing,
    pointer(project),
  ];
}
