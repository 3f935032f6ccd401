import js from '@eslint/js'
import vue from 'eslint-plugin-vue'
import globals from 'globals'
import ts from 'typescript-eslint'

/** The folders of core/, lowest first. Each may import only those before it. */
const layers = [
  'task',
  'numeric',
  'geometry',
  'formula',
  'mesh',
  'measure',
  'tessellation',
  'section',
  'brep',
  'subdivision',
  'sources',
  'reparametrization',
  'area',
  'curve-tools',
  'solid',
  'scan',
  'curving',
  'formats',
  'operations',
  'project',
  'engine',
]
const computing = layers.slice(1, layers.indexOf('formats')).filter((layer) => layer !== 'geometry')
const tests = ['**/*.test.ts', '**/testing/**']
const forbid = (...patterns) => ({ 'no-restricted-imports': ['error', { patterns }] })
const platform = {
  regex: '^(node:|three|vue|pinia|electron)|\\./(renderer|electron|cli|node)/',
  message: 'core/ is plain TypeScript: no Node, DOM, three, Vue or Electron.',
}

export default ts.config(
  { ignores: ['out', 'dist', 'release', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  ts.configs.recommended,
  vue.configs['flat/essential'],
  {
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { 'no-eval': 'error', 'no-new-func': 'error', eqeqeq: 'error' },
  },
  { files: ['**/*.vue'], languageOptions: { parserOptions: { parser: ts.parser } }, rules: { 'no-undef': 'off' } },
  {
    files: ['{core,cli,electron,renderer,node}/**/*.ts'],
    ignores: tests,
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['core/**/*.ts'],
    ignores: tests,
    rules: { ...forbid(platform), 'no-restricted-globals': ['error', 'window', 'document', 'process', 'Buffer'] },
  },
  layers.slice(0, -1).map((layer, index) => ({
    files: [`core/${layer}/**/*.ts`],
    ignores: tests,
    rules: forbid(platform, {
      regex: `\\.\\./(${layers.slice(index + 1).join('|')})/`,
      message: `core/${layer} may import only the layers before it.`,
    }),
  })),
  {
    files: ['{renderer,electron,cli,node}/**/*.{ts,vue}'],
    ignores: tests,
    rules: forbid({
      regex: `core/(${computing.join('|')})/`,
      allowTypeImports: true,
      message: 'Geometry is computed by operations and the engine, not here.',
    }),
  },
)
