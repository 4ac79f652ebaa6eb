{-# LANGUAGE BangPatterns #-}

data Tree = Leaf | Node !Tree !Int !Tree

build :: Int -> Int -> Tree
build 0 !_ = Leaf
build depth label = Node (build (depth - 1) (2 * label)) label (build (depth - 1) (2 * label + 1))

sumTree :: Tree -> Int
sumTree Leaf = 0
sumTree (Node left label right) = sumTree left + label + sumTree right

churn :: Int -> Int -> Int -> Int
churn 0 _ !total = total
churn count depth total = churn (count - 1) depth (total + sumTree (build depth count))

sweep :: Int -> Int -> Int -> Int
sweep depth count !total
  | depth < 4 = total
  | otherwise = sweep (depth - 4) (count * 16) (churn count depth total)

run :: Int -> Int
run size =
  let !lasting = build size 1
      !total = sweep size 16 0
   in total + sumTree lasting

main :: IO ()
main = readLn >>= print . run
