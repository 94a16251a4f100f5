# A picture in base graphics.

plot.mz_result <- function(x, what = NULL, ages = NULL, years = NULL, ...) {
  picture <- picture_of(x, what, ages, years)
  panels <- split(picture$cells, picture$cells$panel, drop = TRUE)
  # One panel takes its place in the user's own layout, and may be drawn on afterwards.
  if (length(panels) > 1) {
    before <- graphics::par(mfrow = rev(grDevices::n2mfrow(min(length(panels), 6))))
    on.exit(graphics::par(before))
  }
  draw <- switch(picture$shape, map = draw_map, curves = draw_curves, scores = draw_scores)
  for (k in seq_along(panels)) {
    labels <- list(main = names(panels)[k], xlab = picture$titles[["x"]],
                   ylab = picture$titles[["y"]], las = 1)
    draw(panels[[k]], picture, utils::modifyList(labels, list(...)))
  }
  invisible(x)
}

draw_map <- function(cells, picture, settings) {
  years <- picture$edges$x
  ages <- picture$edges$y
  values <- matrix(NA_real_, length(years) - 1, length(ages) - 1)
  values[cbind(findInterval(cells$x, years), findInterval(cells$y, ages))] <- cells$value
  before <- graphics::par(mar = pmax(graphics::par("mar"), c(0, 0, 0, 5)))
  on.exit(graphics::par(before))
  is_even <- all(diff(years) == 1) && all(diff(ages) == 1)
  rasters <- identical(grDevices::dev.capabilities("rasterImage")$rasterImage, "yes")
  own <- list(x = years, y = ages, z = values, zlim = picture$limits, col = picture$colours,
              useRaster = is_even && rasters)
  settings <- utils::modifyList(own, settings)
  do.call(graphics::image, settings)
  graphics::box()
  graphics::mtext(picture$titles[["value"]], line = 0.3, cex = 0.9 * graphics::par("cex"))
  draw_key(settings$zlim, settings$col)
}

# A bar of the colours, in the right margin.
draw_key <- function(limits, colours) {
  box <- graphics::par("usr")
  sides <- box[2] + c(0.7, 1.9) * graphics::par("cxy")[1]
  edges <- seq(box[3], box[4], length.out = length(colours) + 1)
  graphics::rect(sides[1], edges[-length(edges)], sides[2], edges[-1],
                 col = colours, border = colours, xpd = NA)
  ticks <- Filter(function(tick) tick >= limits[1] && tick <= limits[2], pretty(limits))
  heights <- box[3] + (ticks - limits[1]) / diff(limits) * (box[4] - box[3])
  graphics::text(sides[2], heights, format(ticks), pos = 4, cex = 0.8, xpd = NA)
}

draw_curves <- function(cells, picture, settings) {
  heights <- range(picture$cells[c("y", "observed", "lower", "upper")], na.rm = TRUE)
  do.call(graphics::plot.default, c(list(range(cells$x), heights, type = "n"), settings))
  for (curve in split(cells, cells$curve, drop = TRUE)) {
    colour <- picture$colours[curve$curve[1]]
    band <- curve[!is.na(curve$lower + curve$upper), ]
    graphics::polygon(c(band$x, rev(band$x)), c(band$lower, rev(band$upper)),
                      col = grDevices::adjustcolor(colour, 0.25), border = NA)
    graphics::points(curve$x, curve$observed, col = colour, pch = 20, cex = 0.6)
    graphics::lines(curve$x, curve$y, col = colour, lwd = 1.5)
  }
  if (nlevels(cells$curve) > 1) {
    graphics::legend("top", levels(cells$curve), col = picture$colours, lwd = 1.5, bty = "n",
                     ncol = min(nlevels(cells$curve), 3), cex = 0.8)
  }
}

draw_scores <- function(cells, picture, settings) {
  own <- list(x = cells$x, labels = as.character(cells$y), pch = 19,
              xlim = range(picture$cells$x, na.rm = TRUE))
  settings[c("las", "ylab")] <- NULL
  do.call(graphics::dotchart, utils::modifyList(own, settings))
}
