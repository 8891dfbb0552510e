function isSafe(column, placed) {
  for (let distance = 1; placed; placed = placed.next, distance++) {
    if (placed.column === column || Math.abs(placed.column - column) === distance) return false;
  }
  return true;
}

function solutions(size, row, placed) {
  if (row === size) return 1;
  let count = 0;
  for (let column = 0; column < size; column++) {
    if (isSafe(column, placed)) count += solutions(size, row + 1, { column, next: placed });
  }
  return count;
}

console.log(solutions(10, 0, null));
