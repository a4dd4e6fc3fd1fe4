// Drives the built app in Chromium, through `serve`, with real workers and real stores.
import { readFileSync } from 'node:fs';
import { chromium as playwright, type Page } from 'playwright-core';
import { chromium } from './environment';
import { startServer } from './server';

const OFFLINE_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** Collects a page's uncaught errors and console errors, content policy violations among them. */
export function watchErrors(page: Page) {
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.stack ?? error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  return errors;
}

/**
 * Serves the paths and opens them at 1366 x 768. `open` names what to open, if not the served datasets.
 * `close` throws if the page met an error.
 */
export async function openScreen(paths, { open = [], ...serverOptions } = {}) {
  const server = await startServer(paths, serverOptions);
  const browser = await playwright.launch({ executablePath: chromium, args: OFFLINE_FLAGS });
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 }, colorScheme: 'light' });
  page.setDefaultTimeout(60_000);
  const errors = watchErrors(page);
  await page.goto(server.url + open.map((path) => `&open=${encodeURIComponent(path)}`).join(''));
  async function close() {
    const met = [...errors];
    await browser.close();
    await server.stop();
    if (met.length > 0) throw new Error(`The page met errors:\n${met.join('\n')}`);
  }
  return { page, server, errors, close };
}

/** `await withScreen([store], async (page) => { ... })` */
export async function withScreen(paths, drive: (page: Page) => Promise<unknown>, options = {}) {
  const { page, close } = await openScreen(paths, options);
  try {
    await drive(page);
  } finally {
    await close();
  }
}

/** Waits until nothing is loading and the plots are drawn. */
export async function settled(page: Page) {
  const frames = () =>
    page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  await frames();
  await page.waitForFunction(
    () => ![...document.querySelectorAll('[aria-busy=true]')].some((busy) => busy.checkVisibility()),
  );
  await frames();
}

/** Writes `.cache/screens/NAME-light.png` and `NAME-dark.png`. */
export async function screenshots(page: Page, name) {
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    await page.locator(`html[data-theme=${colorScheme}]`).waitFor();
    await settled(page);
    await page.screenshot({ path: `.cache/screens/${name}-${colorScheme}.png` });
  }
}

/** The name and bytes of the download that an action starts. */
export async function downloaded(page: Page, action) {
  const [download] = await Promise.all([page.waitForEvent('download'), action()]);
  return { name: download.suggestedFilename(), bytes: readFileSync(await download.path()) };
}
