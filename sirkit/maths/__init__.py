"""The mathematics. Nothing here knows of plots, widgets or notebooks.

With a term of calculus, read these in order:

    1. model             a short method for each thing that a model can do
    2. system            from flows to differential equations
    3. stepping          Euler's method
    4. threshold         the threshold and the final size
    5. solving           the true solution, one stretch of fixed rates at a time
    6. equilibria        where nothing changes
    7. chance            whole people and random events (begin at `_Simulation.history`)
    8. fitting/problem   what a fit may vary, and the counts that the model then gives
    9. fitting/fit       least squares and standard errors

With matrices too, read reproduction: R₀ of any model.

The rest is checking and numerical care, which none of those needs you to have read:

    flows, inputs                  reading and checking what is given; Schedule and Trigger
    run                            the result of solving or stepping
    switches                       which Triggers are on
    integrating, crossings         keeping tiny groups accurate; finding peaks and crossings
    fitting/observations           checking the counts and their times
    fitting/search                 where to begin looking for the best fit
    fitting/diagnostics, shapes    reasons not to believe a fit
"""
