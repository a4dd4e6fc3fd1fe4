import type { MapEntry } from '@/api/holography/dictionary';
import type { ArrayAntenna } from '@/api/holography/types';
import { Badge, fixed } from '../ui';
import { distanceM } from './ArrayPlot';
import styles from './holography.module.css';

interface ReferenceTableProps {
  readonly antennas: readonly ArrayAntenna[];
  readonly entry: MapEntry;
  readonly picked: string | undefined;
  readonly onPick: (mapping: string) => void;
  readonly onToggle: (mapping: string, reference: string) => void;
}

/** A row for each mapping antenna, and a column for each antenna that is, or could be, a reference. */
export function ReferenceTable({ antennas, entry, picked, onPick, onToggle }: ReferenceTableProps) {
  const inUse = Object.values(entry.ant).flat();
  const candidates = antennas
    .map(({ name }) => name)
    .filter((name) => !Object.hasOwn(entry.ant, name) || inUse.includes(name));
  return (
    <div className={styles.scroll}>
      <table className={styles.references} aria-label="References">
        <thead>
          <tr>
            <td />
            {candidates.map((name) => (
              <th key={name} scope="col">
                {name}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {Object.entries(entry.ant).map(([mapping, references]) => (
            <tr
              key={mapping}
              data-picked={mapping === picked || undefined}
              onFocus={() => onPick(mapping)}
              onClick={() => onPick(mapping)}
            >
              <th scope="row">
                {mapping} {references.length === 0 && <Badge tone="warning">no reference</Badge>}
              </th>
              {candidates.map((name) => {
                const lengthM = distanceM(antennas, mapping, name);
                return (
                  <td key={name}>
                    <label>
                      <input
                        type="checkbox"
                        aria-label={`${name} as a reference of ${mapping}`}
                        checked={references.includes(name)}
                        disabled={name === mapping}
                        onChange={() => onToggle(mapping, name)}
                      />
                      {lengthM !== undefined && `${fixed(lengthM, 0)} m`}
                    </label>
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
