marzipan_module(forecast
  SOURCES adaptive.cpp apc.cpp cbd.cpp errors.cpp fitting.cpp forecast.cpp lee_carter.cpp long_term.cpp
          parts.cpp shocks.cpp
  USES marzipan_smooth)
