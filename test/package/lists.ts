import { read } from '../support/docs';

// The lists are packed, so no word is there to look for. A stretch of the packed text stands in.
const [STRETCH] = /\w{40}/.exec(read('src/common/data.ts').split('export const LISTS')[1]);

export const hasLists = (script) => script.includes(STRETCH);
