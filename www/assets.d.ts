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
