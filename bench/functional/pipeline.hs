import Data.List (foldl')
import Data.Maybe (mapMaybe)

oneRound :: Int -> Int
oneRound k = foldl' (\total (a, b) -> total + a * b) 0 (zip halves (reverse halves))
  where
    transform = foldl' (flip (.)) id [(+ k), (* 3), (`rem` 10007)]
    kept = filter (\x -> x `rem` 3 /= k `rem` 3) (map transform [1 .. 10000])
    spread = concatMap (\x -> [x, x + k]) kept
    halves = mapMaybe (\x -> if even x then Just (x `quot` 2) else Nothing) spread

run :: Int -> Int
run size = foldl' (\total k -> (total + oneRound k) `rem` 1000000007) 0 [size, size - 1 .. 1]

main :: IO ()
main = readLn >>= print . run
