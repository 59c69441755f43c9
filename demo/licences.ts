import { html, render } from 'lit-html';

/** Straight from the packages, so that the texts are those of the versions that are served. */
const TEXTS = import.meta.glob<string>(
  [
    '../node_modules/occt-import-js/dist/license.*.txt',
    '../node_modules/{web-ifc,fflate,htmlparser2,entities,meshoptimizer,property-graph,earcut,three}/LICENSE*',
    '../node_modules/{lit-html,lucide,@gltf-transform/core,@preact/signals-core,@fontsource-variable/inter}/LICENSE*',
  ],
  { query: '?raw', import: 'default', eager: true, exhaustive: true },
);

const nameOf = (path: string): string => /license\.(.*)\.txt/.exec(path)?.[1] ?? /node_modules\/(.*)\//.exec(path)![1];

render(
  Object.entries(TEXTS).map(
    ([path, text]) =>
      html`<details>
        <summary>${nameOf(path)}</summary>
        <pre style="white-space: pre-wrap">${text}</pre>
      </details>`,
  ),
  document.querySelector('main')!,
);
