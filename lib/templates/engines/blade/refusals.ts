import { quote } from "../source";

const passAsData = "Work the value out in your application and pass it as data.";
const useLayout = "Put shared markup in a layout, which prints the body with {{ $slot }}.";

export const noPhp = `PHP code cannot run in a template. ${passAsData}`;
export const noComponents = `Components are not available. Write the component's HTML in its place. ${useLayout}`;

function table(groups: [names: string, advice: string][]): Map<string, string> {
  return new Map(groups.flatMap(([names, advice]) => names.split(/\s+/).map((name) => [name, advice] as const)));
}

const directiveAdvice = table([
  ["php endphp inject use unset", noPhp],
  [
    "include includeif includewhen includeunless includefirst includeisolated each",
    `Templates cannot read files. ${useLayout}`,
  ],
  [
    `extends extendsfirst section endsection yield show stop append overwrite parent hassection sectionmissing
     stack hasstack push endpush pushif pushonce prepend endprepend prependonce fragment`,
    `${useLayout} Then keep only the body here.`,
  ],
  ["component endcomponent componentfirst slot endslot props aware livewire", noComponents],
  [
    "auth endauth guest endguest can endcan cannot canany env endenv production endproduction session error context",
    "A template knows nothing of your application's state. Pass a flag as data and test it with @if.",
  ],
  ["csrf method vite js dd dump", "It has no use in an email. Remove it."],
  ["endlang", "Write the text in each locale of the template."],
]);

/** Why a directive of Laravel's is refused, if it is. */
export function refusedDirective(name: string): string | undefined {
  const advice = directiveAdvice.get(name.toLowerCase());
  return advice && `@${name} is not available. ${advice} To print it as text, write @@${name}.`;
}

export function customDirective(name: string): string {
  return `There is no directive named ${quote(`@${name}`)}. ${passAsData} To print it as text, double the @.`;
}

const functionAdvice = table([
  ["route url secure_url action", "Pass the link as data, or write it out in full."],
  [
    "asset secure_asset mix",
    "Write the full URL, or add the image to the template and use $message->embed('logo.png').",
  ],
  ["config env", "Write the value out, or pass it as data."],
  ["public_path storage_path resource_path base_path", "It can only name an image inside $message->embed(…)."],
  ["view file_get_contents file readfile fopen", `Templates cannot read files. ${useLayout}`],
  ["preg_replace preg_match preg_split", "Use str_replace, str_contains or explode, or pass the result as data."],
]);

export function unknownFunction(name: string): string {
  return `The function ${quote(name)} is not available. ${functionAdvice.get(name.toLowerCase()) ?? passAsData}`;
}

export function unknownMethod(name: string): string {
  return `The method ${quote(name)} is not available: data arrives as JSON, without its classes. ${passAsData}`;
}

export function unknownConstant(name: string): string {
  return `There is no constant named ${quote(name)}. A variable starts with $, and text goes in quotes.`;
}

export function unsupportedSyntax(kind: string): string {
  if (kind === "include") return `Templates cannot read files. ${useLayout}`;
  return `This kind of PHP is not available in a template. ${passAsData}`;
}

export function translationKey(key: string): string {
  return `${quote(key)} looks like a key of a language file, and there are none here. Write the text in each locale of the template.`;
}
