{-# LANGUAGE OverloadedStrings #-}

import Data.ByteString.Builder (Builder, byteString, char7, intDec, toLazyByteString)
import qualified Data.ByteString.Lazy.Char8 as Bytes
import Data.List (foldl')

line :: Int -> Int -> Builder
line k n =
  byteString "item " <> intDec n <> byteString ": " <> intDec (n * k) <> byteString ", "
    <> byteString (if n `rem` 3 == 0 then "open" else "closed")
    <> char7 '\n'

report :: Int -> Bytes.ByteString
report k = toLazyByteString (foldMap (line k) [1 .. 10000])

score :: Int -> Bytes.ByteString -> Int
score = Bytes.foldl' (\total c -> total + if c == '7' then 100 else 1)

run :: Int -> Int
run size = foldl' (\total k -> score total (report k)) 0 [size, size - 1 .. 1]

main :: IO ()
main = readLn >>= print . run
