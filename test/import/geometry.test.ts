import { describe, expect, it } from 'vitest';
import { loadGeometry } from '@/datasets/geometry';
import { pueoChannels } from '@/science/geometry/pueo';
import { corpusPath } from '../support/files';
import { describeNeeding } from '../support/needs';
import { fileOf } from './support';

const near = (values, digits = 6) => values.map((value) => expect.closeTo(value, digits));
const load = (text, choices = {}, name = 'geometry.csv') => loadGeometry(fileOf(name, text), choices);
const labelled = ({ channels }, label) => channels.find((channel) => channel.label === label);
const ring = (row) => Array.from({ length: 8 }, (_, at) => row(at)).join('\n');

describe("PUEO's tables", () => {
  const faces = pueoChannels()
    .filter(({ pol }) => pol === 'H')
    .reverse()
    .map(({ positionM: [x, y, z], azimuthDeg }, row) => {
      const out = 1 + 0.3 / Math.hypot(x, y);
      return [row, 0, (x * out).toFixed(3), (y * out).toFixed(3), z, -10, azimuthDeg].join(', ');
    });

  it.each([
    'Horns, June 2025\nid, b, c, d, e, f, g',
    '# Horns\n# ant, ring, X, Y, Z, pitch, yaw',
    '96\nunits are metres',
  ])('moves the faces of qrh.dat to phase centres, under the header %j', async (header) => {
    const geometry = await load([header, ...faces].join('\n'), {}, 'qrh.dat');
    expect(geometry.channels).toHaveLength(192);
    // Horn 102 of the pueoAnalysisTools documentation: rho 1.076821 m, phi 0.261538 rad.
    expect(labelled(geometry, '102V')).toMatchObject({
      positionM: near([1.076821 * Math.cos(0.261538), 1.076821 * Math.sin(0.261538), 4.476], 5),
      azimuthDeg: 15,
      elevationDeg: -10,
    });
  });

  it('warns of faces that are read as phase centres', async () => {
    const text = ['n,m,x,y,z,el,az', ...faces].join('\n');
    expect((await load(text)).warnings.join()).toMatch(/--positions face/);
    expect(labelled(await load(text, { positions: 'face' }), '401H').positionM).toEqual(near([2.296, 0, 0]));
  });
});

describeNeeding(['corpus'], 'the design table', () => {
  it('is read in inches, with the nadir horns apart', async () => {
    const geometry = await loadGeometry(corpusPath('pulse/pueo/design-2023-horn_pos.csv'));
    expect(geometry.channels).toHaveLength(216);
    expect(labelled(geometry, '201H')).toMatchObject({
      positionM: near([2.2352, 0, -4.9784], 4),
      elevationDeg: -10,
    });
    expect(geometry.channels.filter(({ subarray }) => subarray === 'nadir')).toHaveLength(24);
  });
});

describe('general tables', () => {
  it.each([
    ['degrees', `antenna,rho_cm,phi_deg,z_m\n${ring((at) => `${at},200,${45 * at},1`)}`],
    ['an azimuth for phi', `antenna,radius,azimuth,height\n${ring((at) => `${at},2,${45 * at},1`)}`],
    ['radians without a unit', `antenna,r,phi,z\n${ring((at) => `${at},2,${(Math.PI / 4) * at},1`)}`],
    ['degrees without a header', ring((at) => `${at} 2 ${45 * at} 1`)],
    ['radians without a header', ring((at) => `2 ${(Math.PI / 4) * at} 1`)],
  ])('reads cylindrical positions in %s', async (_, text) => {
    expect(labelled(await load(text), '2').positionM).toEqual(near([0, 2, 1]));
  });

  it('says how it read a table without a header', async () => {
    const geometry = await load('A 0 0 -1 V\nB 1.5 2 -3 H');
    expect(geometry.channels[1]).toMatchObject({ label: 'B', pol: 'H', positionM: [1.5, 2, -3] });
    expect(geometry.warnings.join()).toContain('channel,x,y,z,pol');
  });

  it('takes the columns and units that the user names', async () => {
    const text = '7,100,200,300,5\n8,0,0,0,6';
    await expect(load(text)).rejects.toThrow(/line 1, column 5.*--geometry-columns/);
    const { channels } = await load(text, { geometryColumns: ['channel', 'x:cm', 'y:cm', 'z:mm', 'delay'] });
    expect(channels[0]).toMatchObject({ label: '7', positionM: near([1, 2, 0.3]), delayNs: 5 });
  });

  it('keeps separate phase centres for H and V, and faces sectors evenly', async () => {
    const { channels } = await load('antenna,pol,sector,x,y,z\na,H,1,1,0,0\na,V,1,1.1,0,0\nb,H,4,0,-1,0');
    expect(channels.map(({ label, azimuthDeg }) => [label, azimuthDeg])).toEqual([
      ['aH', 0],
      ['aV', 0],
      ['bH', 270],
    ]);
  });

  it.each(['#', 'Element'])('takes a first column titled %s for the names', async (title) => {
    expect(labelled(await load(`${title},x,y,z\n1,5,0,0\n2,6,0,0`), '1').positionM).toEqual([5, 0, 0]);
  });

  it("takes a surveyor's elevation for the height", async () => {
    const geometry = await load('Point,Easting,Northing,Elevation (ft)\nA,1,2,10\nB,4,5,0');
    expect(geometry.channels[0]).toMatchObject({ positionM: near([1, 2, 3.048]), elevationDeg: null });
  });

  it('warns when sectors alone would turn the antennas away from where they stand', async () => {
    const warnings = async (firstDeg) =>
      (await load(`sector,r,phi,z\n${ring((at) => `${at + 1},2,${firstDeg + 45 * at},0`)}`)).warnings;
    expect([await warnings(0), await warnings(-45)]).toEqual([
      [],
      [expect.stringMatching(/boresight_az_deg/)],
    ]);
  });

  it('warns of a column of delays that is empty', async () => {
    expect((await load('x,y,z,delay\n0,0,0,\n1,0,0,')).warnings.join()).toContain('all cable delays are 0');
  });

  it('warns of a delay that it could not use', async () => {
    expect((await load('x,y,z,delay_samples\n0,0,0,3')).warnings.join()).toContain(
      '"delay_samples" was not used',
    );
  });

  it.each([
    ['channel,x,y,z\n1,0,0,0\n01,1,0,0', /line 3, column 1.*also on line 2/],
    ['A,-1,0,\nB,1,0,0\nC,0,1,0', /line 1, column 4/],
    ['channel,x,y\n1,0,0', /no column is "z_m"/],
    ['channel,x,y,z,delay\n1,0,0,0,5\n2,0,0,1,', /line 3, column 5.*empty/],
    ['1 0 0\n2 1 0\n3 2 0\n4 4 0', /could be y, or the angle phi/],
  ])('refuses %j', async (text, message) => {
    await expect(load(text)).rejects.toThrow(message);
  });
});
