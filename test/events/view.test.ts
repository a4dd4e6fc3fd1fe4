import { afterAll, beforeAll, expect, it } from 'vitest';
import { describeNeeding } from '../support/needs';
import { boresightJson } from '../support/run';
import { downloaded, openScreen, settled } from '../support/screen';
import { connectTo } from '../support/server';
import { eventScreen, textOf } from './screen';
import { simulated } from './stores';

const offBy = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

describeNeeding(['chromium'], 'the event view', () => {
  let run, page, server, close, view;

  beforeAll(async () => {
    run = await simulated('--events', 6, '--attitude', '--pol-angle', 60, '--phi-range', '40:320');
    ({ page, server, close } = await openScreen([run.path]));
    view = eventScreen(page);
    await view.stat('Direction').waitFor();
  });
  afterAll(() => close());

  async function exported(panel, item, ...steps) {
    await view.panel(panel).getByRole('button', { name: 'Export' }).click();
    const { name, bytes } = await downloaded(page, async () => {
      await page.getByRole('menuitem', { name: item }).click();
      for (const step of steps) await step();
    });
    await page.evaluate(() => document.activeElement.blur());
    return { name, bytes, text: bytes.toString() };
  }

  it('shows the injected direction, with the numbers of the command line', async () => {
    expect(offBy(await view.direction(), run.truth[0])).toBeLessThan(0.4);
    const { phi, theta, ground, sums } = await boresightJson('coherent-sum', run.path, '--event', 1);
    expect(offBy(await view.direction(), [phi, theta])).toBeLessThan(0.008);
    await view.reads(view.stat('Direction')).toContain('statistical');
    await view.reads(view.panel('Result')).toContain(`Bearing${ground.bearing.toFixed(2)}°`);
    await view.reads(view.stat('V SNR')).toBe(sums[1].snr.toFixed(1));
    expect(Math.abs(parseFloat(await view.stat('Angle from H').textContent()) - 60)).toBeLessThan(4);
  });

  it('steps by keys, and never shows a direction under another event', async () => {
    await page.evaluate(() => {
      const text = (name) => document.querySelector(`[aria-label=${name}]`).textContent;
      window.seen = [];
      new MutationObserver(() =>
        window.seen.push(['Event', 'Azimuth', 'Position'].map((name) => parseFloat(text(name)))),
      ).observe(document.body, { subtree: true, characterData: true });
    });
    for (const key of ['ArrowRight', 'k', 'k', 'j']) await page.keyboard.press(key);
    await view.shows(3);
    await view.press('End');
    await view.shows(6);
    await view.press('ArrowLeft');
    await view.shows(5);
    const seen = await page.evaluate(() => window.seen);
    expect(seen.map(([event]) => event)).toEqual(expect.arrayContaining([3, 5, 6]));
    for (const [event, phi, position] of seen) {
      expect(Math.abs(phi - run.truth[event - 1][0])).toBeLessThan(0.5);
      expect(position).toBe(event);
    }
  });

  it('plays to the end, and goes to an event by its number', async () => {
    await view.press(' ');
    await view.shows(6);
    await page.getByRole('button', { name: 'Play' }).waitFor();
    await view.press('g');
    await page.getByRole('textbox', { name: 'Event number' }).fill('77');
    await view.press('Enter');
    await view.reads(page.getByRole('alert')).toMatch(/has no event 77.*from 1 to 6/);
    await page.getByRole('textbox', { name: 'Event number' }).fill('1/2');
    await view.press('Enter');
    await view.shows(2);
  });

  it('saves verdicts and notes at once, and steps through one verdict', async () => {
    await view.press('1', 'k');
    await view.shows(3);
    await view.press('2', 'k');
    await view.shows(4);
    await view.press('1', 'n');
    await page.keyboard.type('k is for kept');
    await view.press('Enter');
    const file = run.path.replace('.zarr', '.verdicts.csv');
    await textOf(file).toMatch(/1,2,good.*\n1,3,bad.*\n1,4,good,k is for kept/);

    await page.getByRole('button', { name: 'Filter events' }).click();
    await page.getByRole('combobox', { name: 'Verdict' }).selectOption('good');
    await view.press('Escape');
    await view.reads(view.stat('Position')).toBe('2 of 2, filtered');
    await view.press('j');
    await view.shows(2);
    await page.getByRole('button', { name: 'Clear the filter' }).click();
    await view.reads(view.stat('Position')).toBe('2 of 6');
  });

  it('steps through what the selecting options and the sorting leave', async () => {
    await view.set('Filter events', 'Events', '3:5');
    await view.shows(3);
    const heading = page.getByRole('grid', { name: 'Events' }).getByRole('button', { name: 'Event' });
    await heading.click();
    await heading.click();
    await view.reads(view.stat('Position')).toBe('3 of 3, filtered');
    await view.press('j');
    await view.shows(4);
    await heading.click();
    await page.getByRole('button', { name: 'Clear the filter' }).click();
    await view.reads(view.stat('Position')).toBe('4 of 6');
  });

  it('narrows the list to a box dragged on the overview', async () => {
    await settled(page);
    const box = await page.getByRole('img', { name: /drag a box/ }).boundingBox();
    const xOf = (phi) => box.x + 46 + ((box.width - 60) * phi) / 360;
    await page.mouse.move(xOf(5), box.y + 11);
    await page.mouse.down();
    await page.mouse.move(xOf(180), box.y + box.height - 38, { steps: 4 });
    await page.mouse.up();
    await view
      .reads(view.stat('Position'))
      .toContain(`of ${run.truth.filter(([phi]) => phi < 180).length}, filtered`);
    await page.getByRole('button', { name: 'Clear the filter' }).click();
    await view.reads(view.stat('Position')).toMatch(/of 6$/);
    await view.press('Home');
    await view.shows(1);
  });

  it('reads out the map, and sums towards a click', async () => {
    const map = page.getByRole('img', { name: 'Skymap', exact: true });
    const { width } = await map.boundingBox();
    const away = (run.truth[0][0] + 180) % 360;
    await map.click({ position: { x: 52 + ((width - 130) * away) / 360, y: 110 } });
    const output = view.panel('Skymap').getByRole('status', { name: 'Readout' });
    await view.reads(output).toContain('elevation');
    const readout = await output.textContent();
    const [, phi, theta, elevation] = /φ (\d+)°\s+θ (\d+)°\s+elevation (.+?)°/
      .exec(readout.replace('−', '-'))
      .map(Number);
    expect(Math.abs(phi - away)).toBeLessThan(2);
    expect(theta + elevation).toBe(90);
    await view.reads(view.panel('Coherent sum')).toContain(`φ ${phi}.0° θ ${theta}.0°`);
    expect(Number(await view.stat('V SNR').textContent())).toBeLessThan(5);
    await view.press('u');
    await expect.poll(async () => Number(await view.stat('V SNR').textContent())).toBeGreaterThan(20);
  });

  it('links a picked antenna across the panels, and shows its pair', async () => {
    const withAll = await view.stat('Direction').textContent();
    const grid = page.getByRole('img', { name: 'Picked antennas and time cursor' });
    await grid.click({ position: { x: 20, y: 14 } });
    await view.reads(view.panel('Antennas')).toMatch(/101V\s+\(1.2, 0.0, 5.1\) m/);
    await view.press('.');
    await view.reads(view.panel('Antennas')).toContain('201V');
    await view.press(',', 'e');
    await expect
      .poll(async () => (await exported('Antennas', 'Numbers as CSV')).text)
      .toMatch(/\n101V,.*not used\n/);
    await view.press('e');
    await view.reads(view.stat('Direction')).toBe(withAll);
    await grid.click({ position: { x: 20, y: 100 }, modifiers: ['Shift'] });
    await view.reads(view.panel('Delay map')).toContain('101V − 401V');
    // Straight above, the top antenna hears a pulse 5.114 m of light before the bottom one.
    const { text } = await exported('Delay map', 'Numbers as CSV');
    expect(Number(/\n0,0,(.+?),/.exec(text)[1])).toBeCloseTo(-5.114 / 0.299792458, 2);

    await view.press('u');
    await view.reads(view.panel('Delay map')).not.toContain('101V − 401V');
    const nsOf = async (name) => parseFloat((await view.stat(name).textContent()).replace('−', '-'));
    expect(Math.abs((await nsOf('Delay')) - (await nsOf('Expected')))).toBeLessThan(0.15);
    await view.panel('Band on the sky').getByRole('img').waitFor();
    await view.press('p');
  });

  it('exports figures and numbers with the event and the settings', async () => {
    await view.press('h', 't');
    await page.getByRole('img', { name: 'Spectrum of each channel' }).waitFor();
    const numbers = await exported('Skymap', 'Numbers as CSV');
    expect(numbers.name).toBe('run-1-1-H-skymap.csv');
    expect(numbers.text).toMatch(
      /^# run.zarr, event 1\/1.*refined method --pol=H\ntheta_deg,phi_deg,correlation,pairs\n/,
    );
    const nodes = numbers.text
      .trim()
      .split('\n')
      .slice(2)
      .map((line) => line.split(',').map(Number));
    const [theta, phi] = nodes.reduce((best, node) => (node[2] > best[2] ? node : best));
    expect(offBy([phi, theta], run.truth[0])).toBeLessThan(3);

    const submit = () => page.getByRole('dialog').locator('button[type=submit]').click();
    const figure = await exported(
      'Coherent sum',
      /Figure/,
      () => page.getByRole('radio', { name: 'SVG' }).click(),
      submit,
    );
    expect(figure.text).toMatch(/<polyline.*Time at the origin|Time at the origin.*<polyline/s);
    expect(figure.text).toContain('event 1/1');
  });

  it('keeps its options and locked colours through a step and a reopening', async () => {
    await page.getByRole('radio', { name: 'Plain' }).click();
    await view.reads(view.stat('Direction')).toContain('highest node');
    await page.getByRole('textbox', { name: 'Colour maximum' }).fill('77');
    await view.press('Enter', 'Escape', 'k');
    await view.shows(2);
    const service = await connectTo(server.url);
    await expect
      .poll(() => service.call('files.viewState', { path: run.path, view: 'events' }))
      .toMatchObject({
        value: { place: { index: 1 } },
      });
    service.close();
    await page.reload();
    await view.shows(2);
    await settled(page);
    expect(await page.getByRole('textbox', { name: 'Colour maximum' }).inputValue()).toBe('77');
    for (const name of ['Plain', 'H', 'Frequency']) {
      expect(await page.getByRole('radio', { name, exact: true }).isChecked()).toBe(true);
    }
  });
});
