# Fits each row of a CSV of monthly peaks (six a year) with evd::fgev and a linear location.
suppressMessages(library(evd))
series <- as.matrix(read.csv(commandArgs(TRUE)[1], header = FALSE))
year <- data.frame(t = (seq_len(ncol(series)) - 1) %/% 6 + 1)
fit <- function(x, errors) {
  tryCatch(suppressWarnings(fgev(x, nsloc = year, std.err = errors)), error = function(e) NULL)
}
invisible(fit(series[1, ], TRUE))
seconds <- system.time(for (i in seq_len(nrow(series))) fit(series[i, ], TRUE))[["elapsed"]]
for (i in seq_len(nrow(series))) {
  found <- fit(series[i, ], FALSE)
  result <- if (is.null(found)) c(NA, NA) else c(found$deviance / 2, found$estimate[["shape"]])
  cat(sprintf("%.10f %.6f %.9f\n", result[1], result[2], seconds / nrow(series)))
}
