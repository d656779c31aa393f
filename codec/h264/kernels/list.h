// The kernels of the namespace that this is included in: the plain ones, or a target's twins of the same
// names.

template <class Sample>
constexpr Kernels<Sample> kKernelsOf{interpolate_luma<Sample>,
                                     interpolate_chroma<Sample>,
                                     weight_one<Sample>,
                                     weight_two<Sample>,
                                     predict_nxn<Sample>,
                                     predict_plane<Sample>,
                                     significant_levels,
                                     transform_and_add<Sample>,
                                     add_dcs<Sample>,
                                     find_gaps<Sample>,
                                     {filter_luma<false, Sample>, filter_luma<true, Sample>},
                                     {filter_chroma<false, Sample>, filter_chroma<true, Sample>}};

constexpr KernelSet kKernels{kKernelsOf<uint8_t>, kKernelsOf<uint16_t>};
