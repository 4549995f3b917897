import { escapeHtml } from '../../core/html';
import { printable } from '../formats/text';

export const htmlText = (text: string): string => escapeHtml(printable(text));

export const paragraph = (text: string, className?: string): string =>
  `<p${className ? ` class="${className}"` : ''}>${htmlText(text)}</p>`;

/** A row of text whose first cell names it, with any markup for one more cell. */
export const tableRow = ([name = '', ...cells]: readonly string[], last = ''): string =>
  `<tr><th scope="row">${htmlText(name)}</th>` +
  `${cells.map((cell) => `<td>${htmlText(cell)}</td>`).join('')}${last}</tr>`;

export const htmlTable = (columns: readonly string[], rows: readonly string[]): string =>
  `<table>
<thead><tr>${columns.map((name) => `<th scope="col">${name}</th>`).join('')}</tr></thead>
<tbody>${rows.join('\n')}</tbody>
</table>`;
