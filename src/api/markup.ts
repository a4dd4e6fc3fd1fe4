/** Makes any text inert within HTML or SVG, in an element or a quoted attribute. */
export function escapeMarkup(text: string): string {
  return text.replace(/[<>&"']/g, (mark) => `&#${mark.charCodeAt(0)};`).replace(/[^\P{Cc}\n\t]/gu, '\ufffd');
}
