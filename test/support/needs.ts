import { describe, it } from 'vitest';
import { lacking } from './environment';

/** A suite that needs more than Node. It skips and says why, or fails under BORESIGHT_REQUIRE_ALL. */
export function describeNeeding(needs: Parameters<typeof lacking>[0], title, suite) {
  const missing = lacking(needs).join(' and ');
  if (!missing) return describe(title, suite);
  if (process.env.BORESIGHT_REQUIRE_ALL) {
    return it(title, () => {
      throw new Error(`This suite needs ${missing}.`);
    });
  }
  console.warn(`Skipped "${title}": it needs ${missing}.`);
  return it.skip(title);
}
