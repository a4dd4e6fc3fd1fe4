import { GEOMETRY_ROLES, type GeometryColumn, type GeometryRole } from '@/api/import/geometry';
import { Select } from '../ui';
import styles from './import.module.css';

const UNUSED = '-';
const ROLE_CHOICES = [
  { value: UNUSED, label: 'Not used' },
  ...Object.entries(GEOMETRY_ROLES).map(([value, { label }]) => ({ value, label })),
];

interface ColumnsTableProps {
  readonly columns: readonly GeometryColumn[];
  /** In the form of `--geometry-columns`. */
  readonly onChange: (choices: string[]) => void;
}

/** What each column of the geometry table was taken for, to be corrected. */
export function ColumnsTable({ columns, onChange }: ColumnsTableProps) {
  /** A role belongs to one column, so the column that had it gives it up. */
  function change(index: number, role: GeometryRole | null, unit: string | null) {
    const changed = columns.map((column, at) => {
      if (at === index) return { role, unit };
      return column.role === role ? { role: null, unit: null } : column;
    });
    onChange(
      changed.map((column) => (column.role ? [column.role, column.unit].filter(Boolean).join(':') : UNUSED)),
    );
  }

  return (
    <table className={styles.columns} aria-label="Columns of the geometry table">
      <thead>
        <tr>
          <th>Title</th>
          <th>First values</th>
          <th className={styles.role}>Read as</th>
          <th className={styles.unit}>Unit</th>
        </tr>
      </thead>
      <tbody>
        {columns.map(({ title, samples, role, unit }, index) => {
          const name = title || `Column ${index + 1}`;
          const unitsOf = (of: GeometryRole | null): readonly string[] =>
            of ? GEOMETRY_ROLES[of].units : [];
          const chooseRole = (value: string) => {
            const chosen = value === UNUSED ? null : (value as GeometryRole);
            change(index, chosen, unitsOf(chosen).find((one) => one === unit) ?? null);
          };
          return (
            <tr key={index} data-unused={role ? undefined : true}>
              <th scope="row" title={name}>
                {name}
              </th>
              <td className={styles.samples}>{samples.join('  ·  ')}</td>
              <td>
                <Select
                  label={`Role of ${name}`}
                  choices={ROLE_CHOICES}
                  value={role ?? UNUSED}
                  onChange={chooseRole}
                  width={160}
                />
              </td>
              <td>
                {unit && unitsOf(role).length > 0 && (
                  <Select
                    label={`Unit of ${name}`}
                    choices={unitsOf(role)}
                    value={unit}
                    onChange={(chosen) => change(index, role, chosen)}
                    width={64}
                  />
                )}
              </td>
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
