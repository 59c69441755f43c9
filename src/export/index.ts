export { toDxf } from './dxf.js';
export { toGlb } from './glb.js';
export { toStl } from './stl.js';
export { toSvg } from './svg.js';
export type { ExportOptions, GeometryExportOptions, SectionExportOptions } from './types.js';
