import { existsSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { settled } from '../support/screen';

/** Polls a file's text, which is false while there is no file. */
export const textOf = (path) => expect.poll(() => existsSync(path) && readFileSync(path, 'utf8'));

/** Ways to read and drive the event view by role. */
export function eventScreen(page) {
  const stat = (name) => page.getByRole('status', { name, exact: true });
  const panel = (name) => page.getByRole('region', { name, exact: true });
  const reads = (locator) => expect.poll(() => locator.textContent());
  return {
    stat,
    panel,
    reads,
    shows: (event) => reads(stat('Event')).toBe(String(event)),
    direction: async () =>
      /φ ([\d.]+)°.*θ ([\d.]+)°/
        .exec(await stat('Direction').textContent())
        .slice(1)
        .map(Number),
    async press(...keys) {
      for (const key of keys) {
        await page.keyboard.press(key);
        await settled(page);
      }
    },
    /** Types into a field of a popover, and puts that away. */
    async set(popover, label, text) {
      await page.getByRole('button', { name: popover }).click();
      await page.getByRole('dialog').getByLabel(label, { exact: true }).fill(text);
      await page.keyboard.press('Enter');
      await page.keyboard.press('Escape');
      await page.evaluate(() => document.activeElement.blur());
      await settled(page);
    },
  };
}
