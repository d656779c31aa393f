// The kernels of the namespace that this is included in: the plain ones, or a target's twins of the same
// names.

template <class Sample>
constexpr Kernels<Sample> kKernelsOf{predict_inter<8, Sample>,
                                     predict_inter<4, Sample>,
                                     smooth_edge<Sample>,
                                     predict_planar<Sample>,
                                     predict_angular<Sample>,
                                     transform_and_add<Sample>,
                                     {filter_luma<false, Sample>, filter_luma<true, Sample>},
                                     {filter_chroma<false, Sample>, filter_chroma<true, Sample>},
                                     add_band_offsets<Sample>,
                                     add_edge_offsets<Sample>};

constexpr KernelSet kKernels{kKernelsOf<uint8_t>, kKernelsOf<uint16_t>};
