/** The tag or metadata key under which a provider carries our email id and returns it in events. */
export const ID_KEY = "postroom_id";
export const ID_HEADER = "X-Postroom-Id";
