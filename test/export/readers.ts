// Drawings as other people's parsers read them. Lines come out as lists of [x, y], with y up.
import DxfParser from 'dxf-parser';
import { ShapeUtils } from 'three';
import { SVGLoader } from 'three/addons/loaders/SVGLoader.js';

const pairs = (points, ySign) => points.map(({ x, y }) => [x, ySign * y + 0]);

export function readDxf(text) {
  const dxf = new DxfParser().parseSync(text);
  const lines = (closed) => dxf.entities.filter(({ shape }) => shape === closed).map((e) => pairs(e.vertices, 1));
  return { dxf, loops: lines(true), chains: lines(false) };
}

/** Needs a global `DOMParser`. */
export function readSvg(text) {
  const { paths, xml } = new SVGLoader().parse(text);
  const lines = (closed) =>
    paths
      .flatMap((path) => path.subPaths)
      .filter(({ autoClose }) => autoClose === closed)
      .map(({ curves }) => pairs([curves[0].v1, ...curves.map((curve) => curve.v2)], -1));
  return { xml, loops: lines(true), chains: lines(false) };
}

export const signedArea = (loop) => ShapeUtils.area(loop.map(([x, y]) => ({ x, y })));
