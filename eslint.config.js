import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** The folders of src, in the order in which data flow. A folder may import only from those on earlier lines. */
const STAGES = [
  ['base'],
  ['state', 'gpu'],
  ['mesh'],
  ['solid', 'assembly'],
  ['planes', 'section'],
  ['plan'],
  ['clip'],
  ['caps'],
  ['readback'],
  ['query'],
  ['core'],
  ['render', 'draw-caps', 'occlusion', 'export'],
  ['gl', 'three'],
];

/** `npm run lint` also has madge look for cycles within a folder, as it counts type imports too. */
const stageRules = STAGES.flatMap((folders, line) =>
  folders.map((folder) => {
    const others = STAGES.slice(line)
      .flat()
      .filter((other) => other !== folder);
    const patterns = [{ regex: `^(\\.\\./)+(${others.join('|')})/`, message: 'Imports point to earlier stages.' }];
    return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
  }),
);

/** The folders of the viewer. Each may import only from those before it. */
const VIEWER = 'math ui sample model parts camera planes gpu picture readings measure flat history page'.split(' ');

const PUBLIC_ONLY = { regex: '^(\\.\\./)+(src|wgsl)/', message: 'The demo uses the public interface only.' };

const viewerRules = VIEWER.map((folder, index) => {
  const later = { regex: `^\\.\\./(${VIEWER.slice(index).join('|')})/`, message: 'Imports point to earlier folders.' };
  return {
    files: [`demo/viewer/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: [PUBLIC_ONLY, later] }] },
  };
});

export default defineConfig(
  { ignores: ['dist', 'site'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['src/**/*.ts', 'demo/**/*.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  stageRules,
  { files: ['demo/**'], rules: { 'no-restricted-imports': ['error', { patterns: [PUBLIC_ONLY] }] } },
  viewerRules,
);
