{-# LANGUAGE BangPatterns #-}

import Data.List (foldl')

isSafe :: Int -> Int -> [Int] -> Bool
isSafe !_ !_ [] = True
isSafe column distance (other : rest) =
  column /= other && column /= other + distance && column /= other - distance
    && isSafe column (distance + 1) rest

extend :: Int -> [Int] -> [[Int]] -> [[Int]]
extend 0 _ found = found
extend column placed found
  | isSafe column 1 placed = extend (column - 1) placed ((column : placed) : found)
  | otherwise = extend (column - 1) placed found

placements :: Int -> Int -> [[Int]]
placements _ 0 = [[]]
placements size rows =
  foldl' (\found placed -> extend size placed found) [] (placements size (rows - 1))

run :: Int -> Int
run size = length (placements size size)

main :: IO ()
main = readLn >>= print . run
