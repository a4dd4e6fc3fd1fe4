export { Boundary } from './Boundary';
export { Button, IconButton } from './Button';
export type { Choice } from './choices';
export { Dialog } from './Dialog';
export { Checkbox, Field, Form, Select, Slider, TextInput } from './fields';
export { count, fixed, flagsAsFields, significant } from './format';
export { JobBar } from './JobBar';
export { Divider, Facts, Muted, PanelGrid, Row, Section, Spacer, Stat, ViewLayout } from './layout';
export { lazyComponent } from './lazy-component';
export {
  Badge,
  Empty,
  Loading,
  Notice,
  Pending,
  ProblemNotice,
  Spinner,
  type Tone,
  Warnings,
} from './notices';
export { OptionsForm } from './OptionsForm';
export { Panel } from './Panel';
export { NumberInput, ParsedInput } from './ParsedInput';
export { PathInput } from './PathInput';
export { Menu, Popover } from './Popover';
export { Segmented } from './Segmented';
export { type Column, type Sort, tableCsv } from './table/columns';
export { PagedTable } from './table/PagedTable';
export { Table } from './table/Table';
export { VirtualTable } from './table/VirtualTable';
export { Tabs } from './Tabs';
export { type Size, useSize } from './useSize';
