// The bundler turns these files into strings: gzip, and CSV once gzipped, as base 85, the others as they stand.
declare module "*.wasm" {
  const text: string;
  export default text;
}
declare module "*.csv" {
  const text: string;
  export default text;
}
declare module "*.woff2" {
  const address: string;
  export default address;
}
declare module "*.txt" {
  const text: string;
  export default text;
}
declare module "*/glossary.md" {
  const meanings: Record<string, string>;
  export default meanings;
}
// scripts/documents.js turns a chapter's text into this.
declare module "*/text.md" {
  const text: import("../ui/types.js").Text;
  export default text;
}

declare module "*.gz" {
  const encoded: string;
  export default encoded;
}
