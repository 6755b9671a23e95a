const KB = 1024;

export const templateLimits = {
  locales: 100,
  variables: 500,
  subjectCharacters: 4 * KB,
  sourceCharacters: 512 * KB,
  contentCharacters: 8 * KB * KB,
  exampleDepth: 32,
  images: 20,
  imageBytes: 2 * KB * KB,
  renderSeconds: 5,
  renderMegabytes: 256,
} as const;
