# A picture in ggplot2, which R registers only once that package is loaded.

autoplot.mz_result <- function(object, what = NULL, # nolint: object_name_linter.
                               ages = NULL, years = NULL, ...) {
  picture <- picture_of(object, what, ages, years)
  layers <- switch(picture$shape, map = map_layers(picture), curves = curve_layers(picture),
                   scores = ggplot2::geom_point(na.rm = TRUE))
  ggplot2::ggplot(picture$cells, mapping(x = "x", y = "y")) + layers +
    ggplot2::facet_wrap("panel") +
    ggplot2::labs(x = picture$titles[["x"]], y = picture$titles[["y"]])
}

# By the columns' names as text, which R's checks do not take for variables.
mapping <- function(...) do.call(ggplot2::aes, lapply(list(...), as.name))

map_layers <- function(picture) {
  sides <- function(axis, after) {
    edges <- picture$edges[[axis]]
    edges[findInterval(picture$cells[[axis]], edges) + after]
  }
  tiles <- cbind(picture$cells, left = sides("x", 0), right = sides("x", 1),
                 bottom = sides("y", 0), top = sides("y", 1))
  corners <- mapping(xmin = "left", xmax = "right", ymin = "bottom", ymax = "top", fill = "value")
  list(ggplot2::geom_rect(corners, tiles),
       ggplot2::scale_fill_gradientn(name = picture$titles[["value"]], colours = picture$colours,
                                     limits = picture$limits),
       ggplot2::coord_cartesian(expand = FALSE))
}

curve_layers <- function(picture) {
  known <- function(column) picture$cells[!is.na(picture$cells[[column]]), ]
  list(ggplot2::geom_ribbon(mapping(ymin = "lower", ymax = "upper", fill = "curve"),
                            known("lower"), alpha = 0.25, show.legend = FALSE),
       ggplot2::geom_point(mapping(y = "observed", colour = "curve"), known("observed"),
                           size = 0.6),
       ggplot2::geom_line(mapping(colour = "curve"), na.rm = TRUE),
       ggplot2::scale_colour_manual(name = picture$titles[["value"]], values = picture$colours,
                                    aesthetics = c("colour", "fill"),
                                    guide = if (length(picture$colours) > 1) "legend" else "none"))
}
