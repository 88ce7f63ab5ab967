import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import globals from 'globals';
import ts from 'typescript-eslint';
import { importsPointDown } from './scripts/lint/imports-point-down.js';

const TESTS = ['**/*.test.ts', 'tests/**'];

export default ts.config(
  { ignores: ['build', 'dist', '.svelte-kit'] },
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: ts.parser } },
    // The type checker knows the browser's type names; this rule does not.
    rules: { 'no-undef': 'off' },
  },
  {
    files: ['src/**'],
    ignores: TESTS,
    plugins: { fieldbeam: { rules: { 'imports-point-down': importsPointDown } } },
    rules: { 'fieldbeam/imports-point-down': 'error' },
  },
  {
    files: ['src/**/*.ts', 'src/**/*.svelte', 'bench/**/*.ts'],
    ignores: TESTS,
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  { files: TESTS, rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
);
