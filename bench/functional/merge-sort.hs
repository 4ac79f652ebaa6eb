{-# LANGUAGE BangPatterns #-}

import Data.List (foldl')

scattered :: Int -> Int -> [Int] -> [Int]
scattered 0 !_ acc = acc
scattered n state acc =
  let !x = state `rem` 1000000
   in scattered (n - 1) (state * 48271 `rem` 2147483647) (x : acc)

split :: [Int] -> [Int] -> [Int] -> ([Int], [Int])
split [] left right = (left, right)
split (x : rest) left right = split rest (x : right) left

merge :: [Int] -> [Int] -> [Int]
merge [] ys = ys
merge xs [] = xs
merge xs@(x : moreXs) ys@(y : moreYs)
  | x <= y = x : merge moreXs ys
  | otherwise = y : merge xs moreYs

sort :: [Int] -> [Int]
sort [] = []
sort [x] = [x]
sort xs = case split xs [] [] of
  (left, right) -> merge (sort left) (sort right)

mix :: Int -> Int -> Int
mix hash x = (hash * 31 + x) `rem` 1000000007

run :: Int -> Int
run size = foldl' (\hash n -> foldl' mix hash (sort (scattered size n []))) 0 [10, 9 .. 1]

main :: IO ()
main = readLn >>= print . run
