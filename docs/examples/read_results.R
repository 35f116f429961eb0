# Mean blocking by model and requests offered, with Bioconductor's rhdf5.
library(rhdf5)
h5disableFileLocking()

path <- commandArgs(trailingOnly = TRUE)[1]
read_table <- function(name) {
  as.data.frame(lapply(h5read(path, name, bit64conversion = "double"), as.vector))
}
runs <- read_table("runs")
series <- read_table("series")
series$model <- runs$model[series$run + 1]  # R counts from 1
print(tapply(series$blocking, series[c("offered", "model")], mean))
