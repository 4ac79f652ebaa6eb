# The ten commonest words on standard input.
{
  $0 = tolower($0)
  for (field = 1; field <= NF; field++) counts[$field]++
}

END {
  for (word in counts) {
    times = counts[word]
    for (place = 10; place > 0 && times > most[place]; place--) {
      most[place + 1] = most[place]
      best[place + 1] = best[place]
    }
    most[place + 1] = times
    best[place + 1] = word
  }
  for (place = 1; place <= 10; place++) print most[place], best[place]
}
