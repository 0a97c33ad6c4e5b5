"""Methods 2, 2C, 2F, 2G and 2H: velocity and flow."""

from kilnkit.methods import Method
from kilnkit.methods.epa.velocity import sheet
from kilnkit.methods.epa.velocity.reduction import reduce_velocity

METHOD_2 = Method("EPA Method 2, velocity and flow", sheet.VelocitySheet, reduce_velocity)
METHOD_2C = Method("EPA Method 2C, velocity and flow in a small duct", sheet.SmallDuctSheet, reduce_velocity)
METHOD_2F = Method("EPA Method 2F, velocity and flow by a 3-D probe", sheet.YawAndPitchSheet, reduce_velocity)
METHOD_2G = Method("EPA Method 2G, velocity and flow by a 2-D probe", sheet.YawSheet, reduce_velocity)
METHOD_2H = Method("EPA Method 2H, velocity and flow with wall effects", sheet.WallSheet, reduce_velocity)
