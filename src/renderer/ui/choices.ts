interface LabelledChoice<T> {
  readonly value: T;
  readonly label: string;
  readonly hint?: string;
  readonly disabled?: boolean;
}

export type Choice<T extends string> = T | LabelledChoice<T>;

export function labelled<T extends string>(choice: Choice<T>): LabelledChoice<T> {
  return typeof choice === 'string' ? { value: choice, label: choice } : choice;
}
