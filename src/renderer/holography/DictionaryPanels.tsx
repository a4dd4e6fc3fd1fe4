import { Copy, Save, Trash2, Undo2 } from 'lucide-react';
import { useState } from 'react';
import { type MapEntry, type NumberedMap, toDictionary } from '@/api/holography/dictionary';
import type { ArrayAntenna } from '@/api/holography/types';
import { value } from '@/api/values';
import { baseName, besideDataset, saveFile } from '../files';
import { Button, Checkbox, Field, IconButton, Muted, Panel, ParsedInput, Row, Section, Select } from '../ui';
import { ArrayPlot, hasPositions } from './ArrayPlot';
import { copyMap, nextMapNumber, removeMap, replaceMap, setMapping, toggleReference } from './edit-maps';
import styles from './holography.module.css';
import { ReferenceTable } from './ReferenceTable';

const SCANS = value.list(value.integer());

interface DictionaryPanelsProps {
  readonly path: string;
  readonly antennas: readonly ArrayAntenna[];
  /** Not empty. */
  readonly maps: readonly NumberedMap[];
  readonly isEdited: boolean;
  /** Null takes the edits back. */
  readonly onChange: (maps: readonly NumberedMap[] | null) => void;
  readonly busy?: boolean;
}

const distinct = (numbers: readonly number[]) => [...new Set(numbers)].map(String);

/** The array and its editable dictionary, for the areas `array` and `dictionary` of a grid. */
export function DictionaryPanels({ path, antennas, maps, isEdited, onChange, busy }: DictionaryPanelsProps) {
  const [wanted, setWanted] = useState({ map: 0, ddi: 'all', antenna: '' });
  const inMap = maps.filter(
    ({ map }) => map === (maps.some((other) => other.map === wanted.map) ? wanted.map : maps[0]!.map),
  );
  const entry = inMap.find(({ ddi }) => String(ddi) === wanted.ddi) ?? inMap[0]!;
  // An edit reaches all DDIs only while they are alike, so that it never undoes a difference unseen.
  const areAlike = new Set(inMap.map(({ scans, ant }) => JSON.stringify([scans, ant]))).size === 1;
  const reach = {
    map: entry.map,
    ddi: areAlike && String(entry.ddi) !== wanted.ddi ? ('all' as const) : entry.ddi,
  };
  const picked = Object.hasOwn(entry.ant, wanted.antenna) ? wanted.antenna : Object.keys(entry.ant)[0];
  const names = antennas.map(({ name }) => name);

  const pick = (antenna: string) => setWanted({ ...wanted, antenna });
  const edit = (changed: MapEntry) => onChange(replaceMap(maps, reach, changed));
  function clickOn(name: string) {
    if (Object.hasOwn(entry.ant, name)) pick(name);
    else if (picked !== undefined) edit(toggleReference(entry, picked, name));
  }
  function copy() {
    onChange(copyMap(maps, reach));
    setWanted({ ...wanted, map: nextMapNumber(maps) });
  }
  const save = () =>
    void saveFile(
      baseName(besideDataset(path, 'obs_dict.json')),
      `${JSON.stringify(toDictionary(maps), null, 2)}\n`,
    );
  const actions = (
    <>
      {isEdited && (
        <Button variant="quiet" icon={Undo2} onClick={() => onChange(null)}>
          Undo edits
        </Button>
      )}
      <Button variant="quiet" icon={Save} onClick={save}>
        Save
      </Button>
    </>
  );
  return (
    <>
      <Panel
        area="array"
        title="Array"
        subtitle={hasPositions(antennas) ? `map ${entry.map}` : 'schematic: this file holds no positions'}
        caption={`${baseName(path)}, map ${entry.map}`}
        busy={busy}
      >
        <ArrayPlot antennas={antennas} entry={entry} picked={picked} onClick={clickOn} />
      </Panel>
      <Panel area="dictionary" title="Dictionary" subtitle={isEdited && 'edited'} actions={actions} padded>
        <div className={styles.editor}>
          <Row>
            <Field label="Map" inline>
              <Select
                choices={distinct(maps.map(({ map }) => map))}
                value={String(entry.map)}
                onChange={(map) => setWanted({ ...wanted, map: Number(map) })}
              />
            </Field>
            <Field label="In DDI" inline>
              <Select
                choices={[
                  { value: 'all', label: 'all', disabled: !areAlike },
                  ...distinct(inMap.map(({ ddi }) => ddi)),
                ]}
                value={String(reach.ddi)}
                onChange={(ddi) => setWanted({ ...wanted, ddi })}
              />
            </Field>
            <IconButton icon={Copy} label="Copy this map" onClick={copy} />
            <IconButton
              icon={Trash2}
              label="Remove this map"
              disabled={removeMap(maps, reach).length === 0}
              onClick={() => onChange(removeMap(maps, reach))}
            />
          </Row>
          <Field label="Scans">
            <ParsedInput
              type={SCANS}
              value={[...entry.scans]}
              placeholder="not recorded"
              onChange={(scans) => scans && edit({ ...entry, scans })}
            />
          </Field>
          <Section title="Mapping antennas">
            <div className={styles.names}>
              {names.map((name) => (
                <Checkbox
                  key={name}
                  label={name}
                  value={Object.hasOwn(entry.ant, name)}
                  onChange={(isMapping) => edit(setMapping(entry, name, isMapping, names))}
                />
              ))}
            </div>
          </Section>
          <Section title="Their references">
            <ReferenceTable
              antennas={antennas}
              entry={entry}
              picked={picked}
              onPick={pick}
              onToggle={(mapping, reference) => edit(toggleReference(entry, mapping, reference))}
            />
            <Muted>
              In the array, click a mapping antenna to pick it, and any other to add or drop it as its
              reference.
            </Muted>
          </Section>
        </div>
      </Panel>
    </>
  );
}
