// The bundler turns these files into strings: gzip as base64, the others as they stand.
declare module "*.gz" {
  const text: string;
  export default text;
}
declare module "*.csv" {
  const text: string;
  export default text;
}
declare module "*.txt" {
  const text: string;
  export default text;
}
// scripts/documents.js turns a chapter's text into this.
declare module "*.md" {
  const text: { name: string; title: string; html: string };
  export default text;
}
