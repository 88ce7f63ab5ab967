// The parser alone, without the package's tables of all CSS syntax. Its types do not name this entry.
declare module 'css-tree/parser' {
  const parse: typeof import('css-tree').parse;
  export default parse;
}
