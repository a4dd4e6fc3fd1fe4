import { InvalidArgumentError, Option as Flag } from 'commander';
import { flagOf, type Option, readOption } from '@/api/options';

function describe({ help, unit, otherwise, type, default: preset }: Option): string {
  const fallback = preset === undefined ? otherwise : type.write(preset);
  const notes = [unit, fallback && `default: ${fallback}`].filter(Boolean);
  return notes.length > 0 ? `${help} (${notes.join('; ')})` : help;
}

/** The flags of a declared option: one with a value, or `--x` and `--no-x`. */
export function flagsFor(name: string, option: Option): Flag[] {
  const flag = flagOf(name);
  if (option.type.control === 'switch') {
    const negation = new Flag(flag.replace('--', '--no-'), `The opposite of ${flag}.`);
    return [new Flag(flag, describe(option)), negation.hideHelp(option.default === false)];
  }
  const withValue = new Flag(`${flag} <${option.type.placeholder}>`, describe(option));
  // To commander, a placeholder that ends in "..." would take the arguments that follow it.
  withValue.variadic = false;
  return [
    withValue.argParser((text, earlier: unknown) => {
      const typed = readOption(option, text);
      if (!typed.ok) throw new InvalidArgumentError(`It ${typed.complaint}.`);
      return earlier !== undefined && option.type.join ? option.type.join(earlier, typed.value) : typed.value;
    }),
  ];
}
