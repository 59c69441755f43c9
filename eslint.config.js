import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Forbids the files of one folder to import from the given others, so that imports point one way. */
const layer = (folder, ...later) => ({
  files: [`src/${folder}/**`],
  rules: {
    'no-restricted-imports': ['error', { patterns: [{ regex: `^(\\.\\./)+(${later.join('|')})/` }] }],
  },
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
  layer('state', 'clip', 'section', 'render', 'export', 'gl', 'three'),
  layer('clip', 'section', 'render', 'export', 'gl', 'three'),
  layer('section', 'export', 'gl', 'three'),
  layer('render', 'gl', 'three'),
  {
    files: ['demo/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: [{ regex: '^(\\.\\./)+(src|wgsl)/', message: 'The demo uses the public interface only.' }] },
      ],
    },
  },
);
