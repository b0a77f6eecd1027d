/** The built-in digits. README.md here credits them. */

import text from "./digits.csv";

export const csv = text;
