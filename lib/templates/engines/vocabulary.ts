// The words of both languages, for completion in the editor. Plain data that is safe to import in the browser.
export { bladeDirectives } from "./vocabulary/blade-directives";
export { bladeFunctions } from "./vocabulary/blade-functions";
export { bladeCollectionMethods, bladeDateMethods, bladeStringMethods } from "./vocabulary/blade-methods";
export type { Callable, Word } from "./vocabulary/entries";
export { liquidFilters, liquidTags } from "./vocabulary/liquid";
