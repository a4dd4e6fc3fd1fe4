import { axesOf, type CalibrateOptions } from '@/api/calibration/options';
import { AXES, type Axis } from '@/api/calibration/types';
import { Checkbox, Row } from '../ui';

const NAMES: Readonly<Record<Axis, string>> = {
  rho: 'Radius ρ',
  phi: 'Azimuth φ',
  z: 'Height z',
  delay: 'Delay',
};

interface FitAxesProps extends Partial<Pick<CalibrateOptions, 'fit' | 'method'>> {
  readonly onChange: (fit: Axis[]) => void;
  readonly disabled?: boolean;
}

/** `--fit` as a tick for each axis. The last one cannot be unticked. */
export function FitAxes({ fit, method = 'refined', onChange, disabled = false }: FitAxesProps) {
  const axes = axesOf({ fit, method });
  return (
    <div role="group" aria-label="Fit">
      <Row>
        {AXES.map((axis) => (
          <Checkbox
            key={axis}
            label={NAMES[axis]}
            value={axes.includes(axis)}
            disabled={disabled || axes.every((other) => other === axis)}
            onChange={(isOn) =>
              onChange(AXES.filter((other) => (other === axis ? isOn : axes.includes(other))))
            }
          />
        ))}
      </Row>
    </div>
  );
}
