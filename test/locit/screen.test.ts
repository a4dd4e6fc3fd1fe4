import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder, unpack } from '../support/files';
import { describeNeeding } from '../support/needs';
import { downloaded, withScreen } from '../support/screen';
import { corpusText, unpackCase } from './corpus';

const rowOf = (page, grid, name) =>
  page.getByRole('grid', { name: grid, exact: true }).getByRole('row').filter({ hasText: name });

describeNeeding(['corpus', 'chromium'], 'the screens of tables and positions', () => {
  it('fit a dropped gain table, refit at once, and save', async () => {
    const table = unpackCase('vla_outliers');
    await withScreen([table], async (page) => {
      const delays = page.getByRole('region', { name: 'Delays' });
      await delays.getByText(/^ea01 .* outliers \d+/).waitFor();
      // Of 27 dishes, one is the reference and two have no gains.
      expect(await page.getByRole('status', { name: 'Solved' }).textContent()).toBe('24 of 26');
      await page.getByRole('checkbox', { name: 'Fit k term' }).click();
      await page.getByRole('columnheader', { name: /^K/ }).waitFor();
      // The injected X is −1.1 mm.
      expect(await rowOf(page, 'Solutions', 'ea01').innerText()).toMatch(/W32\s+−1\.[01]\d ± 0\.1/);

      await page.keyboard.press('k');
      await page.keyboard.press('k');
      await delays.getByText('It has no unflagged gains.').waitFor();
      await page.getByRole('button', { name: 'Save…' }).click();
      await page.getByRole('dialog').getByRole('button', { name: 'Save', exact: true }).click();
      await page.getByText(/^Saved /).waitFor();
      expect(existsSync(join(dirname(table), 'vla_outliers.position.zarr/ant_ea01/MODEL/0'))).toBe(true);
    });
  });

  it('say why, when no antenna of a real table has a solution', async () => {
    await withScreen([unpack('locit/real_sma/sma.ms.pha.gcal.tar.gz')], async (page) => {
      expect(await page.getByRole('alert').textContent()).toMatch(
        /^No antenna has a solution.*Ant2.*4 sources/,
      );
    });
  });

  it("show astrohack's solutions, export them, and fit their gains again", async () => {
    const folder = scratchFolder();
    const store = unpack('locit/vla_wrap/vla_wrap.difference.position.zarr.tar.gz', folder);
    unpack('locit/vla_wrap/vla_wrap.locit.zarr.tar.gz', folder);
    const drive = async (page) => {
      await page.getByText(/astrohack's mistakes/).waitFor();
      await page.getByRole('button', { name: 'Export solutions…' }).click();
      await page.getByRole('radio', { name: 'Parminator' }).click();
      await page.getByLabel('Correction threshold').fill('0.001');
      await page.keyboard.press('Tab');
      const { bytes } = await downloaded(page, () => page.getByRole('button', { name: 'Save file' }).click());
      expect(String(bytes)).toBe(corpusText('vla_wrap/difference.parminator.PAR'));
      await page.getByRole('button', { name: 'Fit again' }).click();
      await page.getByText('robust', { exact: true }).waitFor();
    };
    await withScreen([folder], drive, { open: [store] });
  });

  it('browse a MeasurementSet and its subtables', async () => {
    const folder = scratchFolder();
    unpack('casa/real/vla-tdem0003.tar.gz', folder);
    await withScreen([join(folder, readdirSync(folder)[0])], async (page) => {
      await page.getByRole('tab', { name: 'Holography' }).waitFor();
      await rowOf(page, 'Columns', 'UVW').click();
      await rowOf(page, 'Keywords', 'UVW: MEASINFO.type').waitFor();
      await rowOf(page, 'Tables', 'POLARIZATION').click();
      await rowOf(page, 'Rows', '[5, 6, 7, 8]').click();
      await page.keyboard.press('Enter');
      await page.getByRole('dialog', { name: 'Row 0' }).getByText('[5, 6, 7, 8]', { exact: true }).waitFor();
    });
  });
});
