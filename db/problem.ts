/** Why the database cannot be used, as one sentence for the operator. */
export class DatabaseProblem extends Error {
  override readonly name = "DatabaseProblem";
}
