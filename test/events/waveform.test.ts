import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readResponses } from '@/datasets/response/read';
import { dispersionOf } from '@/science/waveform/dispersion';
import { sumsToward } from '@/science/waveform/in-direction';
import { spectrumOf } from '@/science/waveform/spectrum';
import { scratchFolder } from '../support/files';

const sampling = { count: 1024, firstNs: 0, stepNs: 1 / 3 };
const EAST = { phiDeg: 0, thetaDeg: 90 };
const ANTENNAS = 8;

function gaussianNoise(seed) {
  let state = seed * 7919 + 1;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** A 600 MHz wavelet whose envelope peaks at 1. */
const wavelet = (ns, phase = 0) => Math.exp(-((ns / 1.5) ** 2)) * Math.cos(2 * Math.PI * 0.6 * ns + phase);

/** A row of antennas along x, each with its own cable and start. The pulse passes x = 0 at 150 ns. */
function event({ shape = { H: wavelet }, noiseRms = 0, seed = 1, dispersion = null }) {
  const channels = Object.keys(shape).flatMap((pol) =>
    Array.from({ length: ANTENNAS }, (_, at) => ({
      label: `${at}${pol}`,
      antenna: `${at}`,
      pol,
      positionM: [0.77 * at, 0, 0],
      delayNs: 1.37 * at,
      azimuthDeg: 0,
    })),
  );
  const startNs = Float64Array.from(channels, (_, at) => 0.21 * at);
  const noise = gaussianNoise(seed);
  const samples = Float32Array.from({ length: channels.length * 1024 }, (_, at) => {
    const { pol, positionM, delayNs } = channels[at >> 10];
    const arrivalNs = 150 - (positionM[0] * 1.5) / 0.299792458 + delayNs;
    return shape[pol](startNs[at >> 10] + (at % 1024) / 3 - arrivalNs) + noiseRms * noise() + 5;
  });
  return {
    channels,
    sampling,
    rows: new Map(channels.map((_, at) => [at, samples.subarray(1024 * at, 1024 * (at + 1))])),
    startNs,
    wavefront: { refractiveIndex: 1.5, originM: [0, 0, 0], distanceM: null },
    fieldOfViewDeg: 50,
    dispersionOf: () => dispersion,
  };
}

describe('the coherent sum', () => {
  it('gives back the pulse that passed the origin', () => {
    const [{ axis, waveform, peakEnvelope, peakTimeNs }] = sumsToward(event({}), EAST).sums;
    const errors = waveform.map((sample, at) =>
      Math.abs(sample - wavelet(axis.firstNs + at * axis.stepNs - 150)),
    );
    expect(Math.max(...errors)).toBeLessThan(1e-3);
    expect(peakEnvelope).toBeCloseTo(1, 2);
    expect(peakTimeNs).toBeCloseTo(150, 1);
  });

  it('is weak elsewhere, and empty where no antenna looks', () => {
    expect(sumsToward(event({}), { phiDeg: 45, thetaDeg: 90 }).sums[0].peakEnvelope).toBeLessThan(0.4);
    expect(sumsToward(event({}), { phiDeg: 180, thetaDeg: 90 }).sums).toEqual([]);
  });

  it('lowers the noise by the root of the number of channels', () => {
    const [{ noiseRms, snr }] = sumsToward(event({ noiseRms: 0.1 }), EAST).sums;
    expect(noiseRms / (0.1 / Math.sqrt(ANTENNAS))).toBeCloseTo(1, 1);
    // The wavelet swings from 1 to -0.751.
    expect(Math.abs(snr / (0.8755 / (0.1 / Math.sqrt(ANTENNAS))) - 1)).toBeLessThan(0.1);
  });

  it('has spectra whose area is the variance', () => {
    const samples = Float32Array.from({ length: 1024 }, (_, at) => 7 + 2 * Math.sin((2 * Math.PI * at) / 8));
    const { values: powerDb, step: stepMhz } = spectrumOf(samples, sampling.stepNs);
    expect(powerDb.indexOf(Math.max(...powerDb)) * stepMhz).toBeCloseTo(375, 6);
    expect(powerDb.reduce((area, db) => area + 10 ** (db / 10) * stepMhz, 0)).toBeCloseTo(2, 4);
  });
});

describe('polarisation', () => {
  const linear = (degrees) => ({
    H: (ns) => Math.cos((degrees * Math.PI) / 180) * wavelet(ns),
    V: (ns) => Math.sin((degrees * Math.PI) / 180) * wavelet(ns),
  });

  it.each([0, 30, -60, 85])('finds an angle of %d degrees', (degrees) => {
    const { stokes } = sumsToward(event({ shape: linear(degrees), noiseRms: 0.01 }), EAST);
    expect(stokes.angle).toBeCloseTo(degrees, 0);
    expect(stokes.linearFraction).toBeCloseTo(1, 2);
  });

  it('has V positive when H leads, and then no angle', () => {
    const shape = { H: wavelet, V: (ns) => wavelet(ns, -Math.PI / 2) };
    const { stokes } = sumsToward(event({ shape, noiseRms: 0.1 }), EAST);
    expect(stokes.circularFraction).toBeCloseTo(1, 1);
    expect(stokes.angle).toBeNull();
  });

  it('states an error that holds the truth two times in three', () => {
    const pulls = Array.from({ length: 80 }, (_, seed) => {
      const { stokes } = sumsToward(event({ shape: linear(25), noiseRms: 0.2, seed }), EAST);
      return Math.abs(stokes.angle - 25) / stokes.angleError;
    });
    const share = pulls.filter((pull) => pull < 1).length / pulls.length;
    expect(share).toBeGreaterThan(0.55);
    expect(share).toBeLessThan(0.82);
  });

  it('is not given for noise', () => {
    expect(sumsToward(event({ shape: { H: () => 0, V: () => 0 }, noiseRms: 1 }), EAST).stokes).toBeNull();
  });
});

describe('dedispersion', () => {
  const frequencies = Array.from({ length: 451 }, (_, at) => 300 + 2 * at);
  const delayNs = (mhz) => 20 + (1200 - mhz) / 45;
  const phaseRad = (mhz) => (-2 * Math.PI * (20 * mhz + (1200 * mhz - mhz ** 2 / 2) / 45)) / 1000;
  // Every tone is in phase once the chirp is undone, so the envelope then peaks at 1.
  const chirp = (ns) =>
    frequencies.reduce((sum, mhz) => sum + Math.cos((2 * Math.PI * mhz * ns) / 1000 + phaseRad(mhz)), 0) /
    451;
  const chirped = event({ shape: { H: chirp } });
  const rows = (header, row) => [header, ...frequencies.map(row)].join('\n');

  async function read(text) {
    const path = join(scratchFolder(), 'response.csv');
    writeFileSync(path, text);
    return readResponses(path);
  }

  it.each([
    ['a wrapped phase', rows('freq_GHz,phase_rad', (mhz) => [mhz / 1000, phaseRad(mhz) % (2 * Math.PI)])],
    ['a group delay', rows('frequency (MHz),group delay (ns)', (mhz) => [mhz, delayNs(mhz)])],
    ['a complex gain', rows('f,re,im', (mhz) => [mhz, Math.cos(phaseRad(mhz)), Math.sin(phaseRad(mhz))])],
    ['an impulse', Array.from({ length: 1200 }, (_, at) => `${at / 10} ${chirp(at / 10 - 30)}`).join('\n')],
  ])('compresses a chirp, given %s', async (_, text) => {
    const dispersion = dispersionOf((await read(text)).get(''));
    const [before] = sumsToward(chirped, EAST).sums;
    const [after] = sumsToward({ ...chirped, dispersionOf: () => dispersion }, EAST).sums;
    expect(before.peakEnvelope).toBeLessThan(0.3);
    expect(after.peakEnvelope).toBeCloseTo(1, 1);
    expect(Math.abs(after.peakTimeNs - 180)).toBeLessThan(10);
  });

  it.each([
    [rows('frequency,phase', (mhz) => [mhz, 1]), /phase_deg/],
    [rows('frequency,phase_deg', (mhz) => [mhz * 1e6, 1]), /frequency_GHz/],
    [rows('frequency,phase_deg', () => [1, 1]), /line 3.*must rise/],
    ['time,amplitude\n0,1\n1,2\n5,0\n6,1\n', /line 3.*evenly/],
  ])('refuses a doubtful table (%#)', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});
