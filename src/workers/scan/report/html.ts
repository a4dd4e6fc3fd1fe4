import { escapeMarkup } from '@/api/markup';

/** Markup that is safe as it stands. Everything else that goes into a page is escaped. */
export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

type Content = Markup | string | readonly Content[];

function render(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (typeof content !== 'string') return content.map(render).join('');
  return escapeMarkup(content);
}

export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.map((part, at) => part + render(contents[at] ?? '')).join(''));
}
