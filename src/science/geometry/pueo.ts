import type { Channel, Vector } from '@/api/events/types';
import { RAD_PER_DEG } from './vectors';

const SECTORS = 24;
const BORESIGHT_ELEVATION_DEG = -10;
const PHASE_CENTRE_DEPTH_M = 0.3;

export const PUEO_SAMPLING = { count: 1024, firstNs: 0, stepNs: 1 / 3 };

/** Radius and height of the horns' faces. The top ring is staggered: odd sectors are high and wide. */
function faceRing(ring: number, sector: number): { radiusM: number; heightM: number } {
  if (ring > 1) return { radiusM: 2.596, heightM: [1.457, 0.728, 0][ring - 2]! };
  return sector % 2 === 1 ? { radiusM: 1.488, heightM: 5.114 } : { radiusM: 1.377, heightM: 4.476 };
}

/** PUEO's nominal phase centre: the face centre moved 0.3 m horizontally towards the axis. */
export function phaseCentreOfFace([x, y, z]: Vector): Vector {
  const radiusM = Math.hypot(x, y);
  const shrink = radiusM > 0 ? (radiusM - PHASE_CENTRE_DEPTH_M) / radiusM : 0;
  return [x * shrink, y * shrink, z];
}

/**
 * The main instrument's 96 horns, H and V, computed from its ring dimensions. These are nominal
 * positions, not a survey. Channels are in the order of PUEO's antenna index, labelled as `101H`.
 */
export function pueoChannels(): Channel[] {
  return Array.from({ length: 4 * SECTORS }, (_, antennaIndex) => {
    const [sector, ring] = [Math.floor(antennaIndex / 4) + 1, (antennaIndex % 4) + 1];
    const azimuthDeg = (360 / SECTORS) * (sector - 1);
    const { radiusM, heightM } = faceRing(ring, sector);
    const azimuthRad = azimuthDeg * RAD_PER_DEG;
    const antenna = String(100 * ring + sector);
    return ['H', 'V'].map((pol) => ({
      label: antenna + pol,
      antenna,
      pol,
      positionM: phaseCentreOfFace([radiusM * Math.cos(azimuthRad), radiusM * Math.sin(azimuthRad), heightM]),
      delayNs: 0,
      azimuthDeg,
      elevationDeg: BORESIGHT_ELEVATION_DEG,
      sector,
      ring: String(ring),
      subarray: null,
    }));
  }).flat();
}
