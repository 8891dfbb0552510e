// Chess boards: lists of rows, from rank 8 down. The rules of movement are not checked.

import { printLine, raise, seq, Seq, type Site } from "../../../index.ts";
import { nested } from "../values/print.ts";
import { table, type Table } from "../values/table.ts";
import { asString, type Value } from "../values/value.ts";

type Side = "white" | "black";
type Rows = string[][];

const PIECE_NAMES = ["king", "queen", "rook", "bishop", "knight", "pawn"];
const PIECES = { white: "♔♕♖♗♘♙", black: "♚♛♜♝♞♟" };
const EMPTY_SQUARE = ".";

function sideOf(text: string): Side | "space" {
  if (text.length !== 1) return "space";
  return PIECES.white.includes(text) ? "white" : PIECES.black.includes(text) ? "black" : "space";
}

function rowsOf(board: Value, at: Site): Rows {
  const invalid = (): never => raise("a chess board is a list of 8 lists of 8 strings", at);
  const eight = (list: Value): Value[] => (list instanceof Seq && list.length === 8 ? list.toArray() : invalid());
  return eight(board).map((row) => eight(row).map((square) => (typeof square === "string" ? square : invalid())));
}

function boardOf(rows: Rows): Seq {
  return seq(rows.map(seq));
}

function locateSquare(square: Value, at: Site): [row: number, column: number] {
  const name = asString(square, "a chess square", at).trim();
  if (!/^[a-h][1-8]$/i.test(name)) raise(`${nested(square)} is not a square of a chess board`, at);
  return [8 - Number(name[1]), "abcdefgh".indexOf(name[0].toLowerCase())];
}

export function pieces(side: Side): Table {
  return table(PIECE_NAMES.map((name, index) => [name, PIECES[side][index]]));
}

export function isChess(kind: Side | "space" | "piece", value: Value, at: Site): boolean {
  const side = sideOf(asString(value, `chess@is-${kind}`, at));
  return kind === "piece" ? side !== "space" : side === kind;
}

export function createBoard(): Seq {
  const middle = ["♟", EMPTY_SQUARE, EMPTY_SQUARE, EMPTY_SQUARE, EMPTY_SQUARE, "♙"].map((each) => each.repeat(8));
  return boardOf(["♜♞♝♛♚♝♞♜", ...middle, "♖♘♗♕♔♗♘♖"].map((row) => [...row]));
}

export function flipBoard(board: Value, at: Site): Seq {
  return boardOf(rowsOf(board, at).reverse());
}

export function pieceAt(board: Value, square: Value, at: Site): string {
  const [row, column] = locateSquare(square, at);
  return rowsOf(board, at)[row][column];
}

export function addPiece(board: Value, square: Value, piece: Value, at: Site): Seq {
  const [rows, [row, column]] = [rowsOf(board, at), locateSquare(square, at)];
  rows[row][column] = asString(piece, "chess@add", at);
  return boardOf(rows);
}

export function removePiece(board: Value, square: Value, at: Site): Seq {
  return addPiece(board, square, EMPTY_SQUARE, at);
}

export function movePiece(board: Value, from: Value, to: Value, at: Site): Seq {
  const [piece, taken] = [pieceAt(board, from, at), pieceAt(board, to, at)];
  if (sideOf(piece) === "space") raise(`there is no piece on ${nested(from)}`, at);
  if (sideOf(piece) === sideOf(taken)) raise(`there is a piece of the same colour on ${nested(to)}`, at);
  return addPiece(removePiece(board, from, at), to, piece, at);
}

export function formatBoard(board: Value, at: Site): string {
  const show = (square: string, parity: number): string => (sideOf(square) === "space" ? " ░"[parity % 2] : square);
  return rowsOf(board, at)
    .map((squares, row) => squares.map((square, column) => show(square, row + column)).join(""))
    .join("\n");
}

export function printBoard(board: Value, at: Site): null {
  printLine(formatBoard(board, at), at);
  return null;
}
