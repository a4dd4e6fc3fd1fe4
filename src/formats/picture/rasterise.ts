// SVG to PNG without a browser or the system's fonts, so that a picture is the same on every machine.
import fontUrl from '@fontsource-variable/inter/files/inter-latin-wght-normal.woff2?inline';
import { initWasm, Resvg } from '@resvg/resvg-wasm';
import wasmUrl from '@resvg/resvg-wasm/index_bg.wasm?inline';

const bytesOf = (dataUrl: string) => Buffer.from(dataUrl.slice(dataUrl.indexOf(',') + 1), 'base64');

let loaded: Promise<void> | undefined;

/** Text is set in Inter, and only its Latin letters are there. */
export async function rasterise(svg: string): Promise<Uint8Array> {
  await (loaded ??= initWasm(bytesOf(wasmUrl)));
  const drawing = new Resvg(svg, { background: 'white', font: { fontBuffers: [bytesOf(fontUrl)] } });
  const image = drawing.render();
  const png = image.asPng().slice();
  image.free();
  drawing.free();
  return png;
}
