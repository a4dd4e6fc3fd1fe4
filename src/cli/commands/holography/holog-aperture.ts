import { beamOptions } from '@/api/holography/options';
import { workerOptions } from '@/api/options';
import { defineCommand } from '../../command';
import { fixed, formatFacts } from '../../output';

export const command = defineCommand({
  name: 'holog-aperture',
  usage: '<holog>',
  summary: "Take a quick look at one dish's aperture, from a .holog.zarr.",
  options: { ...beamOptions, ...workerOptions },
  async run({ args, options, call, print }) {
    const { antenna, ddi, map, pols, wavelengthM, diameterM, aperture, cautions } = await call(
      'holography.beam',
      { path: args[0]!, ...options },
    );
    const { pixel: pixelM, ...rest } = aperture;
    const { largest, phaseRmsRad, resolutionM, beamCentreRad } = aperture;
    print({ antenna, ddi, map, pols, wavelengthM, diameterM, cautions, pixelM, ...rest }, () =>
      formatFacts({
        beam: `${antenna}, DDI ${ddi}, map ${map}, ${pols.join(' + ')}`,
        resolution: `${fixed(resolutionM, 2)} m`,
        phaseRms: `${fixed(phaseRmsRad, 3)} rad`,
        largestPhase:
          largest &&
          `${fixed(largest.phaseRad, 3)} rad at x = ${fixed(largest.xM, 1)} m, y = ${fixed(largest.yM, 1)} m`,
        beamCentre:
          beamCentreRad &&
          `l = ${beamCentreRad[0].toExponential(2)}, m = ${beamCentreRad[1].toExponential(2)}`,
        caution: cautions.length > 0 ? cautions.join(' ') : null,
      }),
    );
  },
});
