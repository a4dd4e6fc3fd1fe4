import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { unpack } from '../support/files';
import { describeNeeding } from '../support/needs';
import { downloaded, withScreen } from '../support/screen';
import { dataset, readJson } from './support';

describeNeeding(['corpus', 'chromium'], 'the holography screens', () => {
  it('go from a MeasurementSet, through an edited dictionary, to the bump on each dish', async () => {
    const ms = unpack('holography/vla/vla.ms.tar.gz');
    await withScreen([ms], async (page) => {
      await page.getByRole('checkbox', { name: 'ea27 as a reference of ea06' }).press('Space');
      await page.getByRole('button', { name: 'Undo edits' }).waitFor();
      const saved = await downloaded(page, () => page.getByRole('button', { name: 'Save' }).click());
      const dictionary = JSON.parse(saved.bytes.toString());
      expect(dictionary.ddi_1.map_0.ant).toEqual({
        ea06: ['ea04', 'ea11', 'ea18'],
        ea25: ['ea04', 'ea11', 'ea18', 'ea27'],
      });

      await page.getByRole('button', { name: 'Extract', exact: true }).click();
      const largest = page.getByRole('status', { name: 'Largest phase' });
      await largest
        .filter({ hasText: /^0\.(59|6[01]) rad .* at (5\.9|6\.[01]), [-−](2\.9|3\.[01]) m/ })
        .waitFor();
      expect(readJson(join(dirname(ms), 'vla.holog.zarr'), 'holog_obs_dict.json')).toEqual(dictionary);
      await page.keyboard.press('ArrowRight');
      await largest.filter({ hasText: /^[-−]0\.(49|5[01]) rad/ }).waitFor();
      await page.getByRole('radio', { name: 'Phase' }).click();
      await page.getByRole('tab', { name: 'Array and dictionary' }).click();
      expect(await page.getByRole('checkbox', { name: 'ea27 as a reference of ea06' }).isChecked()).toBe(
        false,
      );
    });
  });

  it("show astrohack's files, with a caution", async () => {
    await withScreen(
      [dataset('alma/alma.point.zarr'), dataset('vla/vla.ddi1_v0.5.2.holog.zarr')],
      async (page) => {
        await page.getByText(/follow astrohack's rules/).waitFor();
        await page.getByRole('region', { name: 'Aperture phase' }).waitFor();
        await page
          .getByRole('navigation', { name: 'Open datasets' })
          .getByText(/alma\.point/)
          .click();
        await page.getByRole('combobox', { name: 'Antenna' }).selectOption('DV11');
        await page.getByRole('status', { name: 'Maps in scans' }).filter({ hasText: /^4$/ }).waitFor();
        await page.getByRole('tab', { name: 'Array and dictionary' }).click();
        await page.getByRole('combobox', { name: 'Map' }).selectOption('1');
        expect(await page.getByRole('checkbox', { name: 'DA41 as a reference of DV11' }).isChecked()).toBe(
          true,
        );
      },
    );
  });
});
