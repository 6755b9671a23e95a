const entities: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#039;" };
const characters = Object.fromEntries(Object.entries(entities).map(([character, entity]) => [entity, character]));

function entityFor(character: string): string {
  return entities[character] ?? character;
}

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, entityFor);
}

/** Leaves entities that are already there. */
export function escapeHtmlOnce(text: string): string {
  return text.replace(/&(?![a-z][a-z\d]{1,31};|#\d{1,7};|#x[\da-f]{1,6};)|[<>"']/gi, entityFor);
}

export function unescapeHtml(html: string): string {
  return html.replace(/&(?:amp|lt|gt|quot|#0?39);/g, (entity) => characters[entity] ?? "'");
}
