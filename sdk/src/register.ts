/** The file that `postroom-sdk types` writes adds `templates` to this. Until then any key and any data compile. */
// biome-ignore lint/suspicious/noEmptyInterface: only an interface can be added to from outside
export interface Register {}

type Templates = Register extends { templates: infer Known } ? Known : Record<string, object>;

export type TemplateKey = keyof Templates & string;

export type TemplateData<Key extends TemplateKey> = Templates[Key];
